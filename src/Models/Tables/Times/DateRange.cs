using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>Two dates in one cell, such as 3-9 Jan 2016. What the first leaves out, it takes from the second.</summary>
internal sealed partial record DateRange(DateSpelling First, DateSpelling Last, bool SharesYear)
{
    private const int ShortestRange = 10;
    private const int LongestRange = 80;

    public static DateRange? Of(string text)
    {
        if (text.Length is < ShortestRange or > LongestRange || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        string folded = Opening().Replace(Headings.Fold(text), "");
        foreach (Match joint in Joint().Matches(folded))
        {
            string[] first = DateSpelling.TokensOf(folded[..joint.Index]);
            string[] last = DateSpelling.TokensOf(folded[(joint.Index + joint.Length)..]);
            if (Completed(first, last) is { } range)
            {
                return range;
            }
        }

        return null;
    }

    /// <summary>A range that crosses New Year may give only the later year. Null if the order gives no such dates.</summary>
    public (DateOnly First, DateOnly Last)? In(DateOrder order)
    {
        if (First.AsSpeltOrIn(order) is not { } first || Last.AsSpeltOrIn(order) is not { } last)
        {
            return null;
        }

        bool crossesNewYear = SharesYear && first.Month > last.Month;
        if (crossesNewYear)
        {
            return (first.AddYears(-1), last);
        }

        return SharesYear && first > last ? null : (first, last);
    }

    private static DateRange? Completed(string[] first, string[] last) =>
        (first, last) switch
        {
            ([_, _, _], [_, _, _]) => Of(first, last, sharesYear: false),
            ([var day], [_, var month, var year]) when IsName(month) => Of([day, month, year], last, sharesYear: true),
            ([_, _], [_, _, { Length: 4 } year]) => Of([.. first, year], last, sharesYear: true),
            ([var month, _], [var day, var year]) when IsName(month) =>
                Of([.. first, year], [month, day, year], sharesYear: true),
            _ => null,
        };

    private static bool IsName(string token) => DateSpelling.MonthNamed(token) > 0;

    private static DateRange? Of(string[] first, string[] last, bool sharesYear)
    {
        var from = DateSpelling.Of(first);
        var until = DateSpelling.Of(last);
        return from is null || until is null ? null : new DateRange(from, until, sharesYear);
    }

    [GeneratedRegex(@"^(from|desde)\s")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\s(to|through|al?|au|ate|hasta)\s|[-–—~/]")]
    private static partial Regex Joint();
}
