namespace ZikaCluster.Engine.Forecasting;

/// <summary>How single days' counts lie about their weeks' means: by the day of the week, and by chance.</summary>
internal sealed class DailyNoise
{
    private const int WeeksCompared = 8;

    // What is assumed counts for this many cases, and for a week.
    private const double PriorCases = 5;
    private const double UsualDispersion = 10;
    private const double LeastDispersion = 0.5;
    private const double MostDispersion = 200;

    private readonly double[] _factors = new double[Dates.Week];

    /// <summary>The days end with the last one known.</summary>
    public DailyNoise(double[] daily)
    {
        List<(int Weekday, double Count, double Mean)> days = [];
        const int HalfWeek = Dates.Week / 2;
        int furthest = Math.Min(WeeksCompared * Dates.Week, daily.Length - HalfWeek);
        for (int back = HalfWeek; back < furthest; back++)
        {
            int day = daily.Length - 1 - back;
            double mean = daily[(day - HalfWeek)..(day + HalfWeek + 1)].Average();
            days.Add((WeekdayOf(-back), daily[day], mean));
        }

        double prior = PriorCases + (days.Count > 0 ? days.Average(day => day.Mean) : 0);
        for (int weekday = 0; weekday < Dates.Week; weekday++)
        {
            double counted = days.Where(day => day.Weekday == weekday).Sum(day => day.Count);
            double expected = days.Where(day => day.Weekday == weekday).Sum(day => day.Mean);
            _factors[weekday] = (counted + prior) / (expected + prior);
        }

        // By the method of moments, since the variance is mean + mean² / dispersion.
        double squares = prior * prior;
        double excess = squares / UsualDispersion;
        foreach ((int weekday, double count, double mean) in days)
        {
            double expected = _factors[weekday] * mean;
            squares += expected * expected;
            excess += Math.Pow(count - expected, 2) - expected;
        }

        Dispersion = 1 / Math.Clamp(excess / squares, 1 / MostDispersion, 1 / LeastDispersion);
    }

    public double Dispersion { get; }

    /// <summary>How the count of a day so far ahead stands to its week's mean.</summary>
    public double FactorAfter(int days) => _factors[WeekdayOf(days)] / _factors.Average();

    private static int WeekdayOf(int daysAhead) => ((daysAhead % Dates.Week) + Dates.Week) % Dates.Week;
}
