using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>A line of units, or a remark, between a header and its rows would hide the header and all that it says.</summary>
internal static partial class UnitLines
{
    /// <summary>Takes such lines out of the first so many rows. A unit such as "(cumulative)" joins its heading.</summary>
    public static IReadOnlyList<Row> Without(IReadOnlyList<Row> rows, int within)
    {
        List<Row> kept = [];
        foreach (Row row in rows.Take(within))
        {
            if (kept is [.., var header] && IsHeader(header) && IsUnits(row))
            {
                kept[^1] = Joined(header, units: row);
            }
            else
            {
                kept.Add(row);
            }
        }

        return [.. kept, .. rows.Skip(within)];
    }

    private static Row Joined(Row header, Row units)
    {
        string[] headings = [.. header.Cells];
        for (int column = 0; column < headings.Length; column++)
        {
            headings[column] += Headings.IsCumulative(units[column]) ? $" {units[column]}" : "";
        }

        return header with { Cells = headings };
    }

    private static bool IsHeader(Row row) => row.HasSeveralFilled && row.Filled.Any(NamesTime) && IsWords(row);

    private static bool NamesTime(string heading) => Headings.IsTime(heading) || heading == "yyyy";

    private static bool IsUnits(Row row)
    {
        if (!IsWords(row))
        {
            return false;
        }

        bool isRemark = !row.HasSeveralFilled && !row.Cells.Any(cell => cell.Any(char.IsDigit));
        return isRemark || row.Filled.Any(DateFormat().IsMatch) || row.Filled.All(IsUnit);
    }

    private static bool IsUnit(string cell) => NumberColumn.IsDash(cell) || IsBracketed(cell) || Unit().IsMatch(cell);

    private static bool IsBracketed(string cell) => cell is ['(', .., ')'] or ['[', .., ']'];

    private static bool IsWords(Row row) => !row.Filled.Any(Grid.IsTimeOrNumber);

    [GeneratedRegex("^[dmya]{1,4}([-/. ][dmya]{1,4}){2}$", RegexOptions.IgnoreCase)]
    private static partial Regex DateFormat();

    [GeneratedRegex("^((deg|°|º) ?[CF]|mm|cm|in|%|hPa|mb|m/s|km/h|days|hours)$")]
    private static partial Regex Unit();
}
