using System.Text;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>What the words of a table mean, in English, Spanish, Portuguese and French.</summary>
internal static partial class Headings
{
    /// <summary>The highest <see cref="CountRank"/>.</summary>
    public const int PlainCount = 3;

    private const string WeekWords =
        "week weeks wk epiweek isoweek yearweek mmwrweek weekofyear woy eweek semana semanas semaine sem semepi se ew";

    private const string Accented = "áàâãäåāăąéèêëēěęíìîïīıóòôõöōőøúùûüūůűçćčñńňýÿšśşžźżřłđğţºª’‘\u00A0";
    private const string Bare = "aaaaaaaaaeeeeeeeiiiiiioooooooouuuuuuucccnnnyyssszzzrldgtoa'' ";

    /// <summary>In lower case with no accents.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (char letter in text.ToLowerInvariant())
        {
            int index = char.IsAscii(letter) ? -1 : Accented.IndexOf(letter);
            if (letter is not (>= '\u0300' and <= '\u036F'))
            {
                folded.Append(index < 0 ? Narrow(letter) : Bare[index]);
            }
        }

        return folded.ToString();
    }

    /// <summary>The same with single spaces, which is how a user's word is matched with a table's.</summary>
    public static string FoldLabel(string text) =>
        string.Join(' ', Fold(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static bool IsDate(string heading) =>
        Has(heading, "date dates fecha data dt onset") && !IsCount(heading) && !IsCumulative(heading);

    public static bool IsDay(string heading) =>
        IsOnly(heading, "day days dia dias jour dy dd t time", besides: "number of the since start n no month");

    public static bool IsDayOfYear(string heading) =>
        string.Concat(WordsOf(heading)) is "doy" or "yday" or "dayofyear" or "dayoftheyear" or "julianday"
            or "diadelano" or "diadoano";

    public static bool IsWeek(string heading) =>
        Has(heading, WeekWords) && !IsCount(heading);

    public static bool IsMonth(string heading)
    {
        bool isShortForm = Fold(heading) is "mo" or "mon" || heading == "MM";
        bool namesMonth = isShortForm || Has(heading, "month mes mois");
        return namesMonth && !IsCount(heading) && !IsDay(heading);
    }

    public static bool IsYear(string heading) =>
        Has(heading, "year yr yyyy epiyear ano anio anho annee")
        && !Has(heading, "birth nasc nascimento nacimiento naissance")
        && !IsDayOfYear(heading)
        && !IsWeek(heading)
        && !IsMonth(heading)
        && !IsCount(heading);

    public static bool IsTime(string heading) =>
        IsDate(heading) || IsDay(heading) || IsDayOfYear(heading) || IsWeek(heading) || IsMonth(heading);

    public static bool IsPeriod(string heading) => Has(heading, "period periodo periode");

    public static bool IsOnset(string heading) => Has(heading, "onset symptoms sintomas sin pri symptomes");

    public static bool IsIso(string heading) => Has(heading, "iso isoweek");

    public static bool IsStart(string heading) =>
        Has(heading, "start starting beginning commencing from inicio ini inicial desde debut");

    public static bool IsEnd(string heading) =>
        Has(heading, "end ending ended fin fim final termino hasta ate") || Fold(heading) is "w/e" or "we";

    public static bool IsCumulative(string heading) =>
        Has(heading, "cumulative cumulated cum cumul cumule cumules accumulated ytd")
        || Has(heading, "acumulado acumulados acumulada acumuladas acum")
        || string.Join(' ', WordsOf(heading)).EndsWith(" to date", StringComparison.Ordinal);

    public static bool IsNew(string heading) => Has(heading, "new nuevos novos nouveaux weekly daily incidence");

    /// <summary>True of numbers that are surely not reported cases.</summary>
    public static bool IsOtherNumber(string heading) =>
        IsOtherQuantity(heading) || Has(heading, "id code cod codigo geocode ibge age edad idade lat latitude lon longitude");

    /// <summary>True of numbers that are counted or worked out, and so label nothing.</summary>
    public static bool IsQuantity(string heading) => IsCount(heading) || IsOtherQuantity(heading);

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
            "cases casos cas count counts incidence",
            besides: "new nuevos novos nouveaux n no number numero nombre cantidad of de case weekly daily"
        );
        return isPlain ? PlainCount : 2;
    }

    /// <summary>For the label of a row that adds up others.</summary>
    public static bool IsTotal(string label) => Has(label, "total totals totales subtotal sum suma soma");

    public static bool IsTotalOfCases(string heading) => IsOnly(heading, "total", besides: "cases casos cas count of de");

    public static bool IsAll(string label) => Has(label, "all todos todas tous toutes");

    // East Asian keyboards type a full-width form of each ASCII sign.
    private static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    private static bool IsOtherQuantity(string heading) =>
        Has(heading, "est estimate estimated estimados estimado rate tasa taxa taux min max lower upper population")
        || Has(heading, "deaths muertes obitos deces");

    private static bool IsCount(string heading) =>
        Has(heading, "cases case casos cas count counts incidence notificaciones notificacoes");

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
