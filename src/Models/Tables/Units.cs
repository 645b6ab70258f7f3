using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>Measurements that are written with their unit, such as 19.2 mm.</summary>
internal static partial class Units
{
    private const int LongestMeasure = 40;

    public static bool HasUnit(string cell) => Split(cell).Unit.Length > 0;

    /// <summary>The unit is empty if there is none, and the number is then the whole cell.</summary>
    public static (string Number, string Unit) Split(string cell)
    {
        bool mayHaveUnit = cell.Length is > 1 and <= LongestMeasure && !NumberColumn.IsNumber(cell);
        Match match = mayHaveUnit ? Measure().Match(cell) : Match.Empty;
        string number = match.Groups["number"].Value;
        string unit = match.Groups["unit"].Value;
        return match.Success && NumberColumn.IsNumber(number) ? (number, unit) : (cell, "");
    }

    [GeneratedRegex(@"^(?<number>[-+−]?[0-9.,]+)\s*(?<unit>[\p{L}%°º‰][\p{L}%°º/²³ ]*[23]?)$")]
    private static partial Regex Measure();
}
