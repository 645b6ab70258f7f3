using System.Globalization;

namespace ZikaCluster.Models.Text;

/// <summary>Dates as scenario and result files write them.</summary>
internal static class Dates
{
    public static DateOnly? Parse(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;

    public static string Format(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
