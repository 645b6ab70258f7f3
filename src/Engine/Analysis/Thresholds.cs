namespace ZikaCluster.Engine.Analysis;

/// <summary>How R0 answers to one parameter, with the change carried through to all that is defined from it.</summary>
internal sealed class Thresholds(Reproduction reproduction, Symbol parameter)
{
    private const double CoarseStep = 1e-3;
    private const double FineStep = 1e-5;
    private const double CornerTolerance = 1e-4;
    private const double RootTolerance = 1e-8;
    private const double FewCases = 1e-6;
    private const int MostHalvings = 200;

    private readonly Model _model = reproduction.Dynamics.Model;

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
        foreach (double step in new[] { CoarseStep, FineStep })
        {
            double twoDown = Log(-2 * step);
            double down = Log(-step);
            double up = Log(step);
            double twoUp = Log(2 * step);
            above = ((4 * up) - twoUp) / (2 * step);
            below = (twoDown - (4 * down)) / (2 * step);
            if (Math.Abs(above - below) < CornerTolerance * (1 + Math.Abs(above)))
            {
                double central = ((8 * (up - down)) - (twoUp - twoDown)) / (12 * step);
                return Math.Round(central, 10) + 0.0;
            }
        }

        bool mayRise = IsSound(value, value * Math.Exp(FineStep));
        bool mayFall = IsSound(value, value * Math.Exp(-FineStep));
        if (mayRise == mayFall)
        {
            return double.NaN;
        }

        return Math.Round(mayRise ? above : below, 8) + 0.0;

        double Log(double step) => Math.Log(At(value * Math.Exp(step)).R0 / r0);
    }

    /// <summary>The nearest value within the parameter's range at which R0 is 1, or NaN.</summary>
    public double Nearest(double value)
    {
        double above = Search(value, parameter.Max);
        double below = Search(value, parameter.Min);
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

        double[] before = RatesWithFewCases(value);
        double[] after = RatesWithFewCases(moved);
        return !before.Zip(after).Any(rate => rate.First >= 0 && rate.Second < 0);
    }

    private double[] RatesWithFewCases(double value)
    {
        Dynamics dynamics = reproduction.Dynamics;
        double[] state = [.. At(value).DiseaseFree ?? dynamics.Initial];
        double[] scales = dynamics.ModelDerivatives.Groups.Scales(state);
        foreach (int i in dynamics.Infected)
        {
            state[i] = FewCases * scales[i];
        }

        return dynamics.Rates(state);
    }

    private double Search(double from, double bound)
    {
        double last = from;
        bool wasBelowOne = IsBelowOne(from);
        foreach (double next in Outwards(from, bound))
        {
            bool isBelowOne = IsBelowOne(next);
            if (isBelowOne != wasBelowOne)
            {
                // R0 may have jumped past 1.
                double root = Bisect(last, wasBelowOne, next);
                if (Math.Abs(Excess(root)) < RootTolerance)
                {
                    return Math.Abs(root - bound) < 1e-12 * Math.Abs(from) ? bound : root;
                }
            }

            last = next;
            wasBelowOne = isBelowOne;
        }

        return Math.Abs(Excess(from)) < 1e-14 ? from : double.NaN;
    }

    // Steps grow with distance, and shrink again towards a bound or zero, where a parameter may still have decades to go.
    private static IEnumerable<double> Outwards(double from, double bound)
    {
        int sign = bound > from ? 1 : -1;
        double unit = from == 0 ? 1e-9 : Math.Abs(from);
        int farthest = from == 0 ? 78 : 48;
        List<double> values = [];
        for (int k = -12; k < farthest; k++)
        {
            values.Add(from + (sign * unit * StepNumber(k)));
        }

        for (int k = 1; k <= 24; k++)
        {
            values.Add(from * Math.Pow(0.3, k));
        }

        values.Add(bound);
        return values.Where(IsOnTheWay).OrderBy(value => Math.Abs(value - from));

        bool IsOnTheWay(double value)
        {
            bool isPastStart = sign * (value - from) > 0;
            bool isWithinBound = sign * (bound - value) >= 0;
            return double.IsFinite(value) && isPastStart && isWithinBound;
        }
    }

    private static double StepNumber(int k)
    {
        const int SlowSteps = 12;
        double slow = Math.Pow(1.25, Math.Min(k, SlowSteps));
        return k < SlowSteps ? slow : slow * Math.Pow(1.8, k - SlowSteps);
    }

    // R0 grows without bound just before it becomes undefined, so undefined counts as above 1.
    private bool IsBelowOne(double value) => Excess(value) < 0;

    private double Excess(double value) => At(value).R0 - 1;

    private double Bisect(double a, bool isBelowOneAtA, double b)
    {
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            if (Math.Abs(a - b) <= 1e-15 * Math.Abs(a))
            {
                break;
            }

            double middle = (a + b) / 2;
            (a, b) = IsBelowOne(middle) == isBelowOneAtA ? (middle, b) : (a, middle);
        }

        return a;
    }
}
