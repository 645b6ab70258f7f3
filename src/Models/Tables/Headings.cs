using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>What the words of a table mean, in English, Spanish and Portuguese.</summary>
internal static partial class Headings
{
    private const string Accented = "áàâãäéèêëíìîïóòôõöúùûüçñºª";
    private const string Bare = "aaaaaeeeeiiiiooooouuuucnoa";

    /// <summary>In lower case with no accents.</summary>
    public static string Fold(string text) =>
        string.Concat(
            text.ToLowerInvariant()
                .Where(letter => letter is not (>= '\u0300' and <= '\u036F'))
                .Select(letter => Accented.IndexOf(letter) is >= 0 and var index ? Bare[index] : letter)
        );

    public static bool IsDate(string heading) =>
        Has(heading, "date dates fecha data dt onset") && !IsCount(heading) && !IsCumulative(heading);

    public static bool IsDay(string heading) =>
        IsOnly(heading, "day days dia dias t time", besides: "number of the since start n no");

    public static bool IsWeek(string heading) =>
        Has(heading, "week weeks wk epiweek isoweek yearweek mmwrweek semana semanas sem semepi se ew") && !IsCount(heading);

    public static bool IsMonth(string heading) => Has(heading, "month mes") && !IsCount(heading);

    public static bool IsYear(string heading) =>
        Has(heading, "year yr epiyear ano anio anho")
        && !Has(heading, "birth nascimento nacimiento")
        && !IsWeek(heading)
        && !IsMonth(heading)
        && !IsCount(heading);

    public static bool IsTime(string heading) => IsDate(heading) || IsDay(heading) || IsWeek(heading) || IsMonth(heading);

    public static bool IsIso(string heading) => Has(heading, "iso isoweek");

    public static bool IsStart(string heading) =>
        Has(heading, "start starting beginning commencing from inicio ini inicial desde");

    public static bool IsEnd(string heading) =>
        Has(heading, "end ending ended fin fim final termino hasta ate") || Fold(heading) is "w/e" or "we";

    public static bool IsCumulative(string heading) =>
        Has(heading, "cumulative cum cumul accumulated acumulado acumulados acumulada acumuladas acum ytd")
        || string.Join(' ', WordsOf(heading)).EndsWith(" to date", StringComparison.Ordinal);

    public static bool IsNew(string heading) => Has(heading, "new nuevos novos weekly daily incidence");

    /// <summary>True of numbers that are surely not reported cases.</summary>
    public static bool IsOtherNumber(string heading) =>
        Has(
            heading,
            "est estimate estimated estimados estimado rate tasa taxa deaths muertes obitos min max lower upper id age edad "
                + "idade population"
        );

    /// <summary>How surely a column holds new cases: 0 if nothing says so, and more for a plainer name.</summary>
    public static int CountRank(string heading)
    {
        if (!IsCount(heading) || IsOtherNumber(heading))
        {
            return 0;
        }

        if (IsCumulative(heading))
        {
            return 1;
        }

        bool isPlain = IsOnly(
            heading,
            "cases casos count counts incidence",
            besides: "new nuevos novos n no number numero cantidad of de case weekly daily"
        );
        return isPlain ? 3 : 2;
    }

    /// <summary>For the label of a row that adds up others.</summary>
    public static bool IsTotal(string label) => Has(label, "total totals totales subtotal sum suma soma");

    public static bool IsAll(string label) => Has(label, "all todos todas");

    private static bool IsCount(string heading) =>
        Has(heading, "cases case casos count counts incidence notificaciones notificacoes");

    private static bool Has(string heading, string words) => WordsOf(heading).Any(words.Split(' ').Contains);

    private static bool IsOnly(string heading, string words, string besides)
    {
        string[] allowed = $"{words} {besides}".Split(' ');
        return Has(heading, words) && WordsOf(heading).All(allowed.Contains);
    }

    private static IEnumerable<string> WordsOf(string heading)
    {
        string spaced = Hump().Replace(heading, " ");
        return Word().Matches(Fold(spaced)).Select(match => match.Value);
    }

    [GeneratedRegex("[a-z]+")]
    private static partial Regex Word();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex Hump();
}
