using System.Globalization;

namespace ZikaCluster.Models.Tables;

/// <summary>Dates as spreadsheets keep them: days from 1899-12-30.</summary>
internal static class SerialDates
{
    // The years 1954 to 2119.
    private const double Least = 20_000;
    private const double Greatest = 80_000;

    public static DateOnly? Parse(string cell)
    {
        bool isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double days);
        return isNumber && days is >= Least and <= Greatest ? DateOnly.FromDateTime(DateTime.FromOADate(days)) : null;
    }

    /// <summary>Only its heading tells a column of these from one of other numbers.</summary>
    public static bool AreIn(Grid grid, int column) =>
        Headings.IsTime(grid.Header[column])
        && grid.Mostly(column, cell => Parse(cell) is not null);
}
