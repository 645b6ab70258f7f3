using System.Globalization;

namespace ZikaCluster.Models.Text;

/// <summary>Dates as scenario and result files write them. A month's name leaves no doubt either, so that is read too.</summary>
internal static class Dates
{
    /// <summary>In days.</summary>
    public const int Week = 7;

    private static readonly string[] Forms = ["yyyy-M-d", "d MMM yyyy", "d MMMM yyyy"];

    public static DateOnly? Parse(string text) =>
        DateOnly.TryParseExact(text, Forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : null;

    /// <summary>The day of a run on which a date ends.</summary>
    public static int DaysThrough(DateOnly start, DateOnly last) => last.DayNumber + 1 - start.DayNumber;

    public static string Format(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
