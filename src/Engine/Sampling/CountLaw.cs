using MathNet.Numerics;

namespace ZikaCluster.Engine.Sampling;

/// <summary>A binomial distribution, by its mean and each one's probability. With a probability of 0 it is Poisson.</summary>
internal readonly record struct CountLaw(double Mean, double Probability)
{
    private const double Negligible = 1e-17;

    private double Trials => Probability > 0 ? Math.Round(Mean / Probability) : double.PositiveInfinity;

    /// <summary>
    /// The least count whose distribution function reaches a level. It adds up the nearer tail, which takes a few standard
    /// deviations' terms, and walks from a guess.
    /// </summary>
    public double Quantile(double level, double guess)
    {
        double count = Math.Clamp(Math.Floor(guess), 0, Trials);
        double mass = Mass(count);

        // How far the distribution function at the count lies above the level.
        double excess = level <= 0.5 ? AtMost(count, mass) - level : 1 - level - MoreThan(count, mass);
        while (excess - mass >= 0 && count > 0)
        {
            excess -= mass;
            mass /= Rise(--count);
        }

        while (excess < 0 && count < Trials && mass > 0)
        {
            mass *= Rise(count++);
            excess += mass;
        }

        return count;
    }

    /// <summary>By Loader's (2000) saddle point, which keeps its digits however large the count.</summary>
    private double Mass(double count)
    {
        double trials = Trials;
        if (count == 0 || count == trials)
        {
            double ofNone = Probability > 0 ? trials * SpecialFunctions.Log1p(-Probability) : -Mean;
            return Math.Exp(count == 0 ? ofNone : trials * Math.Log(Probability));
        }

        double log = -StirlingError(count) - Deviance(count, Mean - count);
        double spread = Math.Tau * count;
        if (Probability > 0)
        {
            log += StirlingError(trials) - StirlingError(trials - count) - Deviance(trials - count, count - Mean);
            spread *= 1 - (count / trials);
        }

        return Math.Exp(log) / Math.Sqrt(spread);
    }

    /// <summary>The next count's probability over this one's.</summary>
    private double Rise(double count)
    {
        double left = Math.Max(0, Mean - (count * Probability));
        return left / ((count + 1) * (1 - Probability));
    }

    private double AtMost(double count, double mass)
    {
        double sum = mass;
        while (count > 0 && mass > Negligible * sum)
        {
            mass /= Rise(--count);
            sum += mass;
        }

        return sum;
    }

    private double MoreThan(double count, double mass)
    {
        double sum = 0;
        while (mass > Negligible * sum)
        {
            mass *= Rise(count++);
            sum += mass;
        }

        return sum;
    }

    // log n! less Stirling's formula for it.
    private static double StirlingError(double n)
    {
        if (n < 30)
        {
            double logRoot = 0.5 * Math.Log(Math.Tau);
            return SpecialFunctions.FactorialLn((int)n) - ((n + 0.5) * Math.Log(n)) + n - logRoot;
        }

        double square = n * n;
        double later = (1 / 1260.0) - (1 / 1680.0 / square);
        return ((1 / 12.0) - (((1 / 360.0) - (later / square)) / square)) / n;
    }

    // x log(x / mean) + mean − x, where the mean lies a gap above x.
    private static double Deviance(double x, double gap)
    {
        double ratio = gap / x;
        if (Math.Abs(ratio) > 0.01)
        {
            return gap - (x * Math.Log(1 + ratio));
        }

        double series = 0;
        for (int power = 9; power >= 2; power--)
        {
            series = (1.0 / power) - (ratio * series);
        }

        return gap * ratio * series;
    }
}
