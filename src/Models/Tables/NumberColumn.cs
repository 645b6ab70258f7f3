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
        char usual = separator == ";" ? ',' : '.',
            other = Other(usual);
        int lead = Readable(usual) - Readable(other);
        bool differs = cells.Any(cell => Parse(cell, usual) != Parse(cell, other));

        // Counts of 1.000 among plain ones are thousands, since a fixed number of decimals would show on all of them.
        _decimalMark =
            lead != 0 || !differs ? (lead >= 0 ? usual : other)
            : holdsCounts && cells.Any(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit))
                ? (cells.Any(cell => cell.Contains(usual)) ? other : usual)
            : cells.Any(cell => cell.Contains(other)) ? null
            : usual;

        int Readable(char mark) =>
            cells.Count(cell => Parse(cell, mark) is { } value && (!holdsCounts || double.IsInteger(value)));
    }

    public static bool IsBlank(string cell) => Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsDash(string cell) => cell is "-" or "–" or "—" or "−";

    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>Null unless it is a number that can be read only one way.</summary>
    public double? Read(string cell) =>
        _decimalMark is { } mark ? Parse(cell, mark)
        : Parse(cell, '.') == Parse(cell, ',') ? Parse(cell, '.')
        : null;

    public bool HasThousandsMark(string cell) => _decimalMark is { } mark && cell.Contains(Other(mark));

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static double? Parse(string cell, char decimalMark)
    {
        Match grouped = Grouped().Match(cell);
        string digits =
            grouped.Success && grouped.Groups["mark"].Value[0] is var mark && mark != decimalMark
                ? cell.Replace($"{mark}", "", StringComparison.Ordinal)
                : cell;
        return
            !digits.Contains(Other(decimalMark))
            && double.TryParse(
                digits.Replace(',', '.').Replace('−', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
            && double.IsFinite(value)
            ? value
            : null;
    }

    [GeneratedRegex(
        @"^[-+−]?[1-9][0-9]{0,2}(?<mark>[.,'’ \u00A0\u202F\u2009])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();
}
