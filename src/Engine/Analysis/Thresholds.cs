namespace ZikaCluster.Engine.Analysis;

/// <summary>How R0 answers to one parameter, with the change carried through to all that is defined from it.</summary>
internal sealed class Thresholds(Reproduction reproduction, Symbol parameter)
{
    private const double FineStep = 1e-5;

    private readonly Model _model = reproduction.Dynamics.Calculus.Model;

    public ReproductionResult At(double value) => reproduction.At(_model.Medians(parameter, value));

    /// <summary>
    /// d log R0 / d log p. R0 holds a root search and an eigenvalue, so this is a fourth-order difference of it, good to
    /// about nine digits. At the end of the parameter's range it is taken from within, and at a corner it is NaN.
    /// </summary>
    public double Elasticity(double value)
    {
        double above = double.NaN;
        double below = double.NaN;
        double r0 = At(value).R0;
        foreach (double step in new[] { 1e-3, FineStep })
        {
            double[] logs = [Log(-2 * step), Log(-step), Log(step), Log(2 * step)];
            above = ((4 * logs[2]) - logs[3]) / (2 * step);
            below = (logs[0] - (4 * logs[1])) / (2 * step);
            if (Math.Abs(above - below) < 1e-4 * (1 + Math.Abs(above)))
            {
                double central = ((8 * (logs[2] - logs[1])) - (logs[3] - logs[0])) / (12 * step);
                return Math.Round(central, 10) + 0.0;
            }
        }

        bool mayRise = IsSound(value, value * Math.Exp(FineStep));
        bool mayFall = IsSound(value, value * Math.Exp(-FineStep));
        return mayRise == mayFall ? double.NaN : Math.Round(mayRise ? above : below, 8) + 0.0;

        double Log(double step) => Math.Log(At(value * Math.Exp(step)).R0 / r0);
    }

    /// <summary>The nearest value within the parameter's range at which R0 is 1, or NaN.</summary>
    public double Nearest(double value)
    {
        double above = Search(value, parameter.Max),
            below = Search(value, parameter.Min);
        return double.IsNaN(below) || above - value < value - below ? above : below;
    }

    // A share of 1 may have no stated max, and yet one more would turn a flow backwards.
    private bool IsSound(double value, double moved)
    {
        double[] values = _model.Medians(parameter, moved);
        if (!_model.Parameters.All(other => other.Allows(values[other.Slot])))
        {
            return false;
        }

        return !RatesWithFewCases(value).Zip(RatesWithFewCases(moved)).Any(rate => rate.First >= 0 && rate.Second < 0);
    }

    private double[] RatesWithFewCases(double value)
    {
        Dynamics dynamics = reproduction.Dynamics;
        double[] state = [.. At(value).DiseaseFree ?? dynamics.Initial];
        double[] scales = dynamics.Calculus.Groups.Scales(state);
        foreach (int i in dynamics.Infected)
        {
            state[i] = 1e-6 * scales[i];
        }

        return dynamics.Rates(state);
    }

    private double Search(double from, double bound)
    {
        (double last, double lastExcess) = (from, Excess(from));
        foreach (double next in Outwards(from, bound))
        {
            double excess = Excess(next);
            if (Side(excess) != Side(lastExcess) && Bisect(last, lastExcess, next) is var root && Math.Abs(Excess(root)) < 1e-8)
            {
                return Math.Abs(root - bound) < 1e-12 * Math.Abs(from) ? bound : root;
            }

            (last, lastExcess) = (next, excess);
        }

        return Math.Abs(Excess(from)) < 1e-14 ? from : double.NaN;
    }

    // Steps grow with distance, and shrink again towards a bound or zero, where a parameter may still have decades to go.
    private static IEnumerable<double> Outwards(double from, double bound)
    {
        int sign = bound > from ? 1 : -1;
        double unit = from == 0 ? 1e-9 : Math.Abs(from);
        IEnumerable<double> steps = Enumerable
            .Range(-12, from == 0 ? 90 : 60)
            .Select(k => k < 12 ? Math.Pow(1.25, k) : Math.Pow(1.25, 12) * Math.Pow(1.8, k - 12));
        return steps
            .Select(step => from + (sign * unit * step))
            .Concat(Enumerable.Range(1, 24).Select(k => from * Math.Pow(0.3, k)))
            .Append(bound)
            .Where(value => double.IsFinite(value) && sign * (value - from) > 0 && sign * (bound - value) >= 0)
            .OrderBy(value => Math.Abs(value - from));
    }

    // R0 grows without bound just before it becomes undefined, so undefined counts as above 1.
    private static bool Side(double excess) => excess < 0;

    private double Excess(double value) => At(value).R0 - 1;

    private double Bisect(double a, double excessAtA, double b)
    {
        for (int halving = 0; halving < 200 && Math.Abs(a - b) > 1e-15 * Math.Abs(a); halving++)
        {
            double middle = (a + b) / 2;
            (a, b) = Side(Excess(middle)) == Side(excessAtA) ? (middle, b) : (a, middle);
        }

        return a;
    }
}
