using System.Globalization;

namespace ZikaCluster.Reports;

/// <summary>Numbers for people to read.</summary>
internal static class Figures
{
    // Sizes outside these are written with an exponent.
    private const double LeastInFull = 1e-4;
    private const double GreatestInFull = 1e12;

    /// <summary>To a few significant digits, with large numbers in full.</summary>
    public static string Rounded(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return "undefined";
        }

        double size = Math.Abs(value);
        if (size == 0)
        {
            return "0";
        }

        if (size is < LeastInFull or >= GreatestInFull)
        {
            string decimals = new('#', digits - 1);
            return value.ToString($"0.{decimals}e0", CultureInfo.InvariantCulture);
        }

        bool fillsDigits = size >= Math.Pow(10, digits - 1);
        return fillsDigits ? Count(value) : value.ToString($"G{digits}", CultureInfo.InvariantCulture);
    }

    public static string Count(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun)
    {
        string ending = count == 1 ? "" : "s";
        return $"{Count(count)} {noun}{ending}";
    }
}
