namespace ZikaCluster.Models.Cases;

/// <summary>The periods that a forecast is for.</summary>
internal static class Targets
{
    /// <summary>Arms that start at the last count need longer than a forecast to show their effect.</summary>
    public const int DaysForArms = 12 * 7;

    private const int LeastPeriods = 4;
    private const int LeastDays = 28;

    /// <summary>How many periods are forecast and scored unless the user says: four, or four weeks of shorter ones.</summary>
    public static int UsualCount(Period period) =>
        period.Days == 0 ? LeastPeriods : Math.Max(LeastPeriods, LeastDays / period.Days);

    /// <summary>How far a filter's run should go.</summary>
    public static DateOnly LastDayToRun(DateOnly lastFitted, Period period, int? horizons)
    {
        DateOnly forecast = After(lastFitted, period, horizons ?? UsualCount(period))[^1].Last;
        return DateOnly.FromDayNumber(Math.Max(forecast.DayNumber, lastFitted.DayNumber + DaysForArms));
    }

    public static Observation[] Usual(DateOnly lastFitted, Period period) => After(lastFitted, period, UsualCount(period));

    /// <summary>
    /// The periods after a day. With no horizons, they are those that end by the run's last day number, and at least four.
    /// </summary>
    public static Observation[] After(DateOnly lastFitted, Period period, int? horizons, double endOfRun = 0)
    {
        DateOnly first = lastFitted.AddDays(1);
        List<Observation> targets = [];
        for (int index = 0; index < (horizons ?? Limits.Horizons); index++)
        {
            DateOnly last = period.After(first, index + 1).AddDays(-1);
            bool isWanted = horizons is not null || last.DayNumber < endOfRun;
            bool isInReach = last.DayNumber - lastFitted.DayNumber <= Limits.FitDays;
            if (index >= LeastPeriods && !(isWanted && isInReach))
            {
                break;
            }

            targets.Add(new Observation(period.After(first, index), last, Count: 0));
        }

        return [.. targets];
    }
}
