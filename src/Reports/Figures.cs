using System.Globalization;

namespace ZikaCluster.Reports;

/// <summary>Numbers for people to read.</summary>
internal static class Figures
{
    /// <summary>To a few significant digits, with large numbers in full.</summary>
    public static string Rounded(double value, int digits = 4) =>
        Math.Abs(value) switch
        {
            _ when !double.IsFinite(value) => "undefined",
            0 => "0",
            var size when size >= Math.Pow(10, digits - 1) && size < 1e12 => Count(value),
            < 1e-4 or >= 1e12 => value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture),
            _ => value.ToString($"G{digits}", CultureInfo.InvariantCulture),
        };

    public static string Count(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";
}
