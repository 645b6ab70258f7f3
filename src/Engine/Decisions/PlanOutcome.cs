using MathNet.Numerics.Statistics;
using ZikaCluster.Models.Uncertainty;

namespace ZikaCluster.Engine.Decisions;

/// <summary>One plan's members, as a column for each statistic of the goals. A member that does not count is NaN.</summary>
internal sealed class PlanOutcome(Decision decision, double[] plan, int members)
{
    public double[][] Columns { get; } = [.. decision.Goals.Statistics.Select(_ => new double[members])];

    /// <summary>Half the 95 % interval of some values' mean.</summary>
    public static double MarginOfMean(double[] values) =>
        values.Length > 1 ? Distribution.Z95 * values.StandardDeviation() / Math.Sqrt(values.Length) : 0;

    public void Add(int member, ReadOnlySpan<double> terms)
    {
        for (int term = 0; term < terms.Length; term++)
        {
            Columns[term][member] = terms[term];
        }
    }

    public void LeaveOut(int member) => Array.ForEach(Columns, column => column[member] = double.NaN);

    /// <summary>As a <see cref="PlanTrial"/> has them. All are NaN if one is undefined.</summary>
    public double[] Figures()
    {
        double[] slots = Slots();
        Goals goals = decision.Goals;
        double cost = slots[goals.Statistics[^1].Symbol.Slot];
        IEnumerable<double> limits = goals.Limits.Select(one => one.Value.Evaluate(slots));
        double[] figures = [goals.Minimised.Value.Evaluate(slots), cost, .. limits];
        return Array.TrueForAll(figures, double.IsFinite) ? figures : Array.ConvertAll(figures, _ => double.NaN);
    }

    /// <summary>
    /// Half the 95 % interval of what is minimised, by the delta method: each member's pull on every statistic, times the
    /// goal's slope in that statistic. Members that share their draws count as one.
    /// </summary>
    public double Margin(int repeats)
    {
        double[] slots = Slots();
        double[] pulls = new double[members / repeats];
        foreach ((Statistic statistic, double[] column) in decision.Goals.Statistics.Zip(Columns))
        {
            double[] pull = Pulls(statistic, column, slots[statistic.Symbol.Slot]);
            double slope = SlopeIn(statistic.Symbol.Slot, slots, step: pull.RootMeanSquare() / Math.Sqrt(members));
            for (int member = 0; member < members; member++)
            {
                pulls[member / repeats] += slope * pull[member] / repeats;
            }
        }

        return MarginOfMean(pulls);
    }

    private static double[] Counted(double[] column) => Array.FindAll(column, double.IsFinite);

    private static double ValueOf(Statistic statistic, double[] column)
    {
        double[] counted = Counted(column);
        if (counted.Length == 0 || statistic.Level is not { } level)
        {
            return counted.Sum() / counted.Length;
        }

        Array.Sort(counted);
        return Summaries.Statistics.Quantile(counted, level);
    }

    private static double[] Pulls(Statistic statistic, double[] column, double value)
    {
        double[] sorted = [.. Counted(column).Order()];
        double scale = (double)column.Length / sorted.Length;
        if (statistic.Level is not { } level || sorted.Length == 0)
        {
            return Array.ConvertAll(column, each => double.IsFinite(each) ? scale * (each - value) : 0);
        }

        // The density at the quantile comes from the ranks that bound its own interval.
        double errorOfLevel = Math.Sqrt(level * (1 - level) / sorted.Length);
        double width = Math.Max(Distribution.Z95 * errorOfLevel, 1.0 / sorted.Length);
        double low = Math.Max(0, level - width);
        double high = Math.Min(1, level + width);
        double spread = Summaries.Statistics.Quantile(sorted, high) - Summaries.Statistics.Quantile(sorted, low);
        scale *= spread / (high - low);
        return Array.ConvertAll(column, each => double.IsFinite(each) ? PullOf(each) : 0);

        double PullOf(double each) => scale * (each <= value ? level - 1 : level);
    }

    private double SlopeIn(int slot, double[] slots, double step)
    {
        double value = slots[slot];
        slots[slot] = value + step;
        double above = decision.Goals.Minimised.Value.Evaluate(slots);
        slots[slot] = value - step;
        double below = decision.Goals.Minimised.Value.Evaluate(slots);
        slots[slot] = value;
        return step > 0 ? (above - below) / (2 * step) : 0;
    }

    private double[] Slots()
    {
        double[] slots = [.. decision.Medians];
        foreach ((ChoiceCell choice, double value) in decision.Choices.Zip(plan))
        {
            slots[choice.Symbol.Slot] = value;
        }

        foreach ((Statistic statistic, double[] column) in decision.Goals.Statistics.Zip(Columns))
        {
            slots[statistic.Symbol.Slot] = ValueOf(statistic, column);
        }

        return slots;
    }
}
