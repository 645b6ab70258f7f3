using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>Reads a column's numbers. Whether a point or a comma marks decimals is settled by all of its cells.</summary>
internal sealed partial class NumberColumn
{
    private static readonly string[] Blanks =
    [
        "",
        "na",
        "n/a",
        "#n/a",
        "nan",
        "null",
        "none",
        "nd",
        "n/d",
        "s/d",
        "sd",
        ".",
        "..",
        "...",
        "…",
    ];

    // Null if the column can be read both ways.
    private readonly char? _decimalMark;

    public NumberColumn(IReadOnlyList<string> cells, string separator, bool holdsCounts)
    {
        char usual = separator == ";" ? ',' : '.';
        _decimalMark = ChooseDecimalMark(cells, usual, holdsCounts);
    }

    public static bool IsBlank(string cell) => Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsDash(string cell) => cell is "-" or "–" or "—" or "−";

    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>True for such as 483.846, which much of the world reads as thousands.</summary>
    public static bool HasOneThousandsDot(string cell)
    {
        string mark = Grouped().Match(cell).Groups["mark"].Value;
        return mark == "." && cell.IndexOf('.') == cell.Length - 4;
    }

    /// <summary>Whether a cell is a number that equals a given one, whichever its decimal mark.</summary>
    public static bool Equals(string cell, double number) => Parse(cell, '.') == number || Parse(cell, ',') == number;

    /// <summary>Null unless it is a number that can be read only one way.</summary>
    public double? Read(string cell)
    {
        if (_decimalMark is { } mark)
        {
            return Parse(cell, mark);
        }

        double? withPoint = Parse(cell, '.');
        return withPoint == Parse(cell, ',') ? withPoint : null;
    }

    public bool HasThousandsMark(string cell) => _decimalMark is { } mark && cell.Contains(Other(mark));

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static char? ChooseDecimalMark(IReadOnlyList<string> cells, char usual, bool holdsCounts)
    {
        char other = Other(usual);
        int lead = Readable(usual) - Readable(other);
        if (lead < 0)
        {
            return other;
        }

        bool readsAlike = cells.All(cell => Parse(cell, usual) == Parse(cell, other));
        if (lead > 0 || readsAlike)
        {
            return usual;
        }

        // Counts of 1.000 among plain ones are thousands, since a fixed number of decimals would show on all of them.
        if (holdsCounts && cells.Any(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit)))
        {
            return cells.Any(cell => cell.Contains(usual)) ? other : usual;
        }

        return cells.Any(cell => cell.Contains(other)) ? null : usual;

        int Readable(char mark) => cells.Count(cell => Fits(Parse(cell, mark)));

        bool Fits(double? value) => value is not null && (!holdsCounts || double.IsInteger(value.Value));
    }

    private static double? Parse(string cell, char decimalMark)
    {
        if (long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long whole))
        {
            return whole;
        }

        string digits = cell;
        Group groupMark = Grouped().Match(cell).Groups["mark"];
        if (groupMark.Success && groupMark.Value[0] != decimalMark)
        {
            digits = cell.Replace(groupMark.Value, "", StringComparison.Ordinal);
        }

        if (digits.Contains(Other(decimalMark)))
        {
            return null;
        }

        string invariant = digits.Replace(',', '.').Replace('−', '-');
        bool isNumber = double.TryParse(invariant, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    [GeneratedRegex(
        @"^[-+−]?[1-9][0-9]{0,2}(?<mark>[.,'’ \u00A0\u202F\u2009])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();
}
