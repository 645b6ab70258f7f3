using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>A unit of time other than the day, with the numbers by which people convert it.</summary>
internal sealed partial record TimeUnit(string Days, Regex Words, params TimeUnit.Factor[] Factors)
{
    private static readonly Factor DaysInYear = new(360, 366);

    private static readonly TimeUnit[] All =
    [
        new("365", Years(), DaysInYear, new Factor(52, 52.2), new Factor(12, 12)),
        new("30.4", Months(), DaysInYear, new Factor(28, 31)),
        new("7", Weeks(), DaysInYear, new Factor(7, 7)),
        new("(1 / 24)", Hours(), new Factor(1 / 24.0, 1 / 24.0)),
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
        bool followsPer = Per().IsMatch(text[..word.Index]);
        bool isRate = followsPer || Reciprocal().IsMatch(text[word.Index..]);
        return (unit, isRate ? -1 : 1);
    }

    /// <summary>
    /// The units that a number could convert, each with the power of its length in days that the number stands for.
    /// </summary>
    public static IEnumerable<Conversion> ConvertedBy(double number)
    {
        foreach (TimeUnit unit in All)
        {
            if (unit.Has(number))
            {
                yield return new Conversion(unit, Power: 1);
            }

            if (unit.Has(1 / number))
            {
                yield return new Conversion(unit, Power: -1);
            }
        }
    }

    // A rate for each 1,000 people and year is divided by 365,000.
    private bool Has(double number)
    {
        double[] people = [1e2, 1e3, 1e4, 1e5, 1e6];
        bool hasYearsOfMany = Factors.Contains(DaysInYear) && people.Any(count => DaysInYear.Holds(number / count));
        return hasYearsOfMany || Factors.Any(factor => factor.Holds(number));
    }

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

    internal sealed record Factor(double Low, double High)
    {
        public bool Holds(double number) => number >= 0.999 * Low && number <= 1.001 * High;
    }
}

internal sealed record Conversion(TimeUnit Unit, int Power);
