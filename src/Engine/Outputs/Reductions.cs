using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Outputs;

/// <summary>
/// Works out <c>total(…)</c>, <c>peak(…)</c> and their kin from one member's rows. What has no value is not finite.
/// </summary>
internal sealed class Reductions(double[] days)
{
    private readonly double _rounding = TimeSettings.Rounding * days[1];

    /// <summary>The slots hold the member's values at day 0, and those of its earlier reductions.</summary>
    public double Of(Reduction reduction, ReadOnlySpan<double> rows, ReadOnlySpan<double> slots)
    {
        if (reduction.From is null)
        {
            return Over(reduction.Kind, rows, first: 0);
        }

        double from = reduction.From.Evaluate(slots);
        double until = reduction.Until!.Evaluate(slots);
        if (!(from >= -_rounding && from <= until && until <= days[^1] + _rounding))
        {
            return double.NaN;
        }

        int first = RowsBefore(from - _rounding);
        int end = RowsBefore(until + _rounding);
        return reduction.Kind switch
        {
            ReductionKind.WindowedTotal => Columns.Total(rows),
            ReductionKind.Average => Average(rows, from, until),
            _ when first >= end => double.NaN,
            ReductionKind.Total when !IsOn(first, from) || !IsOn(end - 1, until) => double.NaN,
            ReductionKind.Total => Columns.Total(rows[(first + 1)..end]),
            _ => Over(reduction.Kind, rows[first..end], first),
        };
    }

    // Undefined rows are passed over.
    private static double Lowest(ReadOnlySpan<double> rows)
    {
        double lowest = double.PositiveInfinity;
        foreach (double value in rows)
        {
            lowest = value < lowest ? value : lowest;
        }

        return lowest;
    }

    private static int FirstTrue(ReadOnlySpan<double> rows) => rows.IndexOfAnyExcept(0, double.NaN);

    private double Over(ReductionKind kind, ReadOnlySpan<double> rows, int first) =>
        kind switch
        {
            ReductionKind.Total => Columns.Total(rows),
            ReductionKind.Peak => Columns.Peak(rows),
            ReductionKind.PeakDay => DayOf(Columns.PeakRow(rows), first),
            ReductionKind.FirstDay => DayOf(FirstTrue(rows), first),
            ReductionKind.Lowest => Lowest(rows),
            ReductionKind.Average => Average(rows, 0, days[^1]),
            _ => rows[^1],
        };

    private double DayOf(int row, int first) => row < 0 ? double.NaN : days[first + row];

    private bool IsOn(int row, double day) => Math.Abs(days[row] - day) <= _rounding;

    private int RowsBefore(double day)
    {
        int found = Array.BinarySearch(days, day);
        return found >= 0 ? found : ~found;
    }

    /// <summary>The trapezium rule: the mean of the straight lines between the rows.</summary>
    private double Average(ReadOnlySpan<double> rows, double from, double until)
    {
        double day = from;
        double value = Interpolated(rows, from);
        double area = 0;
        int end = RowsBefore(until - _rounding);
        for (int row = RowsBefore(from + _rounding); row < end; row++)
        {
            area += (days[row] - day) * (rows[row] + value) / 2;
            day = days[row];
            value = rows[row];
        }

        area += (until - day) * (Interpolated(rows, until) + value) / 2;
        return until > from ? area / (until - from) : value;
    }

    private double Interpolated(ReadOnlySpan<double> rows, double day)
    {
        int next = Math.Min(RowsBefore(day - _rounding), days.Length - 1);
        if (next == 0 || IsOn(next, day))
        {
            return rows[next];
        }

        double share = (day - days[next - 1]) / (days[next] - days[next - 1]);
        return double.Lerp(rows[next - 1], rows[next], share);
    }
}
