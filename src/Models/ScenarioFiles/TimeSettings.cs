using System.Globalization;
using ZikaCluster.Models.Documents;
using Keys = ZikaCluster.Models.ScenarioFiles.ScenarioKeys;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>The span of a run, and where its rows fall.</summary>
internal sealed record TimeSettings(DateOnly? Start, double Days, double Step = 1, double BurnIn = 0)
{
    /// <summary>A day within this share of a step of a row is that row's.</summary>
    public const double Rounding = 1e-9;

    /// <summary>Rows are at 0, step, 2·step, … and at the last day. A multiple within rounding of the end is the end.</summary>
    public double RowCount => Math.Max(1, Math.Ceiling((Days / Step) - Rounding)) + 1;

    public static TimeSettings Read(Fields scenario, ProblemList problems)
    {
        Fields fields = Keys.Time.Read(scenario);
        var time = new TimeSettings(
            Keys.Start.Read(fields),
            Keys.Days.Read(fields)!.Value,
            Keys.Step.Read(fields)!.Value,
            Keys.BurnIn.Read(fields) ?? 0
        );
        if (time.RowCount > Limits.Rows)
        {
            Node cause = fields[Keys.Step] ?? fields[Keys.Days]!;
            problems.Add(cause.Place, Findings.TooManyResultRows(time.RowCount));
            return time with { Step = time.Days };
        }

        if (time.Start?.DayNumber + time.Days > DateOnly.MaxValue.DayNumber)
        {
            problems.Add(fields[Keys.Start]!.Place, Findings.RunEndsTooLate());
        }

        return time;
    }

    public bool Holds(double day) => day >= -Rounding * Step && day <= Days + (Rounding * Step);

    public bool HasRowOn(double day)
    {
        double nearest = Math.Round(day / Step) * Step;
        double distance = Math.Min(Math.Abs(day - nearest), Math.Abs(day - Days));
        return distance <= Rounding * Step;
    }

    public double[] RowDays()
    {
        double[] days = new double[(int)RowCount];
        for (int row = 0; row < days.Length - 1; row++)
        {
            days[row] = Tidied(row * Step);
        }

        days[^1] = Days;
        return days;
    }

    // Fifteen digits turn 3 × 0.1 into 0.3.
    private static double Tidied(double day)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        return double.IsInteger(day) ? day : double.Parse(day.ToString("G15", invariant), invariant);
    }
}
