using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Decisions;

/// <summary>Every plan that the choices allow, as points of the unit cube. A list's values lie evenly along its edge.</summary>
internal sealed class PlanSpace(IReadOnlyList<ChoiceCell> choices)
{
    // A range is searched to so many digits, which keeps a plan's values fit to print.
    private const int Digits = 5;

    public int Dimensions => choices.Count;

    /// <summary>Infinite unless every choice is a list.</summary>
    public double Count => choices.Aggregate(1.0, (count, choice) => count * (choice.Listed?.Length ?? double.PositiveInfinity));

    /// <summary>The distance between a list's values; 0 for a range.</summary>
    public double GapOf(int choice) => choices[choice].Listed is { } listed ? 1.0 / Math.Max(1, listed.Length - 1) : 0;

    public double[] ValuesAt(double[] point) => [.. point.Select((share, choice) => ValueAt(choices[choice], share))];

    public double[] PointOf(double[] values) => [.. values.Select((value, choice) => ShareOf(choices[choice], value))];

    public IEnumerable<double[]> AllPlans()
    {
        IEnumerable<double[]> plans = [[]];
        foreach (ChoiceCell choice in choices)
        {
            plans = from plan in plans from value in choice.Listed! select (double[])[.. plan, value];
        }

        return plans;
    }

    /// <summary>The ends, each choice alone at its greatest, and then Sobol' points without end.</summary>
    public IEnumerable<double[]> Design(long seed)
    {
        yield return new double[Dimensions];
        yield return [.. choices.Select(_ => 1.0)];
        SobolSequence[] edges = [.. choices.Select((_, index) => new SobolSequence(index, Hashing.KeyOf(seed, $"plan {index}")))];
        var reach = new SobolSequence(Dimensions, Hashing.KeyOf(seed, "plan"));
        for (int index = 0; ; index++)
        {
            if (index < Dimensions)
            {
                yield return [.. choices.Select((_, choice) => choice == index ? 1.0 : 0)];
            }

            // With many choices, nearly all of the cube costs about half of the most. So some points are drawn towards none.
            double scale = index % 3 == 2 ? reach.Level(index / 3) : 1;
            yield return [.. edges.Select((edge, choice) => Spread(choice, edge.Level(index), scale))];
        }
    }

    private static double ValueAt(ChoiceCell choice, double share)
    {
        share = Math.Clamp(share, 0, 1);
        if (choice.Listed is { } listed)
        {
            return listed[(int)Math.Round(share * (listed.Length - 1))];
        }

        (double min, double max) = (choice.Symbol.Min, choice.Symbol.Max);
        if (share is 0 or 1)
        {
            return share == 0 ? min : max;
        }

        int decimals = Digits - (int)Math.Floor(Math.Log10(max - min));
        double unit = Math.Pow(10, Math.Abs(decimals));
        double value = double.Lerp(min, max, share);
        double rounded = decimals >= 0 ? Math.Round(value * unit) / unit : Math.Round(value / unit) * unit;
        return Math.Clamp(rounded, min, max) + 0.0;
    }

    private static double ShareOf(ChoiceCell choice, double value) =>
        choice.Listed is { } listed
            ? Array.BinarySearch(listed, value) / Math.Max(1.0, listed.Length - 1)
            : (value - choice.Symbol.Min) / (choice.Symbol.Max - choice.Symbol.Min);

    // A list's ends get as many points as its other values.
    private double Spread(int choice, double level, double scale) =>
        choices[choice].Listed is { } listed
            ? Math.Floor(listed.Length * Math.Max(0, 1 - ((1 - level) / scale))) * GapOf(choice)
            : level * scale;
}
