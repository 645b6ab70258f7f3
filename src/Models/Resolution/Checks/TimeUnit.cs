using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>A unit of time other than the day, with the numbers by which people convert it.</summary>
internal sealed partial record TimeUnit(string Name, string Days, Regex Words, (double Low, double High)[] Factors)
{
    private static readonly TimeUnit[] All =
    [
        new("year", "365", Years(), [(360, 366), (52, 52.2), (12, 12)]),
        new("month", "30.4", Months(), [(28, 31), (360, 366)]),
        new("week", "7", Weeks(), [(7, 7), (360, 366)]),
        new("hour", "(1 / 24)", Hours(), [(24, 24)]),
    ];

    /// <summary>
    /// The unit of time in a parameter's <c>unit</c>, and its power: −1 for a rate and 1 for a length. Null if there is none,
    /// or if it is part of a physical quantity such as mm/month, whose formula takes it as it is.
    /// </summary>
    public static (TimeUnit Unit, int Power)? In(string text)
    {
        TimeUnit? unit = Array.Find(All, unit => unit.Words.IsMatch(text));
        if (unit is null || NotARate().IsMatch(text))
        {
            return null;
        }

        Match word = unit.Words.Match(text);
        bool isRate = Per().IsMatch(text[..word.Index]) || Reciprocal().IsMatch(text[word.Index..]);
        return (unit, isRate ? -1 : 1);
    }

    /// <summary>The units that a number could convert.</summary>
    public static IEnumerable<TimeUnit> ConvertedBy(double number) => All.Where(unit => unit.Has(number) || unit.Has(1 / number));

    private bool Has(double factor) => Factors.Any(range => factor >= 0.999 * range.Low && factor <= 1.001 * range.High);

    [GeneratedRegex(@"\b(y|yrs?|years?|yearly|annum|annual(ly)?|a[ñn]os?|anual)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Years();

    [GeneratedRegex(@"\b(mos?|months?|monthly|m[eê]s(es)?|mensu?al)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Months();

    [GeneratedRegex(@"\b(wks?|weeks?|weekly|semanas?|semanal)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Weeks();

    [GeneratedRegex(@"\b(h|hrs?|hours?|hourly|horas?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Hours();

    [GeneratedRegex(@"\b(days?|d[ií]as?|mm|cm|m|km|inch(es)?|kg|usd|eur|age)\b|[°$€]", RegexOptions.IgnoreCase)]
    private static partial Regex NotARate();

    [GeneratedRegex(@"/|\b(per|por|an?|each|al|ao)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Per();

    [GeneratedRegex(@"^\w+\s*(\^|\*\*)?\s*[({]?\s*[-−⁻][1¹]|^\w*(ly|al)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Reciprocal();
}
