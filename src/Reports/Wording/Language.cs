using System.Globalization;
using System.Text.Json;

namespace ZikaCluster.Reports;

/// <summary>
/// A report's words, numbers and dates. As with a culture, the current one goes with the flow of work. Its translations are
/// keyed by the English, and a warning's by its code.
/// </summary>
internal sealed class Language
{
    private static readonly AsyncLocal<Language?> Chosen = new();

    private readonly Lazy<Dictionary<string, string>> _translations;

    private Language(string code, string decimals, string thousands, string months, string datePattern = "d MMM yyyy")
    {
        Code = code;
        DatePattern = datePattern;
        Culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (Culture.NumberFormat.NumberDecimalSeparator, Culture.NumberFormat.NumberGroupSeparator) = (decimals, thousands);
        string[] names = [.. months.Split(' '), ""];
        Culture.DateTimeFormat.AbbreviatedMonthNames = Culture.DateTimeFormat.AbbreviatedMonthGenitiveNames = names;
        _translations = new(() => code == "en" ? [] : Read($"{code}.json"));
    }

    public static Language English { get; } = new("en", ".", ",", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec");

    // Spanish is written with either mark for decimals, so thousands take a space, which no one can misread.
    public static IReadOnlyList<Language> All { get; } =
    [
        English,
        new("es", ",", "\u00a0", "ene feb mar abr may jun jul ago sep oct nov dic"),
        new("pt", ",", ".", "jan fev mar abr mai jun jul ago set out nov dez"),
    ];

    /// <summary>Unless one is chosen it is a terminal's: English, with dates that can be pasted into a scenario.</summary>
    public static Language Current => Chosen.Value ?? Terminal;

    public static string[] Codes => [.. All.Select(language => language.Code)];

    public string Code { get; }

    public CultureInfo Culture { get; }

    public string DatePattern { get; }

    public IReadOnlyDictionary<string, string> Translations => _translations.Value;

    private static Language Terminal { get; } = new("en", ".", ",", "1 2 3 4 5 6 7 8 9 10 11 12", "yyyy-MM-dd");

    /// <summary>A region, as in pt-BR, is passed over. Null if there is no such language.</summary>
    public static Language? Find(string code) =>
        All.FirstOrDefault(language => language.Code.Equals(code.Split('-', '_')[0], StringComparison.OrdinalIgnoreCase));

    /// <summary>The English must be written out in the call, where a test finds it.</summary>
    public static string Say(string english, params object[] parts) =>
        string.Format(Current.Culture, Current.Translations.GetValueOrDefault(english, english), parts);

    /// <summary>A name from a scenario. Only the usual ones, such as "cases", have translations.</summary>
    public static string Term(string name) => Current.Translations.GetValueOrDefault($"name:{name}", name);

    /// <summary>A word of our own that comes through the API, such as a job's state.</summary>
    public static string Word(string english) => Current.Translations.GetValueOrDefault($"word:{english}", english);

    public T Speaking<T>(Func<T> write)
    {
        Language? before = Chosen.Value;
        Chosen.Value = this;
        try
        {
            return write();
        }
        finally
        {
            Chosen.Value = before;
        }
    }

    private static Dictionary<string, string> Read(string resource)
    {
        using Stream file = typeof(Language).Assembly.GetManifestResourceStream(resource)!;
        return JsonSerializer.Deserialize<Dictionary<string, string>>(file)!;
    }
}
