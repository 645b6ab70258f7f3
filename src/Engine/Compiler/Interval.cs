namespace ZikaCluster.Engine.Compiler;

/// <summary>Bounds on a number, with arithmetic that keeps them (Moore 1966). A mask is 0, 1, or both.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Anything { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPoint => Low == High;

    public bool HoldsZero => Low <= 0 && High >= 0;

    public static Interval Point(double value) => new(value, value);

    public static Interval Truth(bool always, bool ever) => new(always ? 1 : 0, ever ? 1 : 0);

    public static Interval Sin(Interval angle) => angle.Wave(Math.Sin, crest: Math.PI / 2);

    public static Interval Cos(Interval angle) => angle.Wave(Math.Cos, crest: 0);

    /// <summary>The least interval that holds four values. It is anything if only some of them are defined.</summary>
    public static Interval Hull(double a, double b, double c, double d)
    {
        double low = Math.Min(Math.Min(a, b), Math.Min(c, d));
        double high = Math.Max(Math.Max(a, b), Math.Max(c, d));
        bool areAllUndefined = double.IsNaN(a)
            && double.IsNaN(b)
            && double.IsNaN(c)
            && double.IsNaN(d);
        return double.IsNaN(low) && !areAllUndefined ? Anything : new Interval(low, high);
    }

    /// <summary>For a function that never falls.</summary>
    public Interval Through(Func<double, double> rising) => new(rising(Low), rising(High));

    /// <summary>The same for one that has no value below 0.</summary>
    public Interval ThroughFromZero(Func<double, double> rising) => Low < 0 && High >= 0 ? Anything : Through(rising);

    /// <summary>For an operation that rises with both of its operands.</summary>
    public Interval EndByEnd(Interval other, Func<double, double, double> rising) =>
        new(rising(Low, other.Low), rising(High, other.High));

    /// <summary>For an operation whose extremes lie where both operands are at an end.</summary>
    public Interval AtCorners(Interval other, Func<double, double, double> operation)
    {
        double bothLow = operation(Low, other.Low);
        double bothHigh = operation(High, other.High);
        return Hull(bothLow, operation(Low, other.High), operation(High, other.Low), bothHigh);
    }

    public Interval Abs()
    {
        double nearest = Math.Max(0, Math.Max(Low, -High));
        double furthest = Math.Max(-Low, High);
        return new Interval(nearest, furthest);
    }

    private Interval Wave(Func<double, double> wave, double crest)
    {
        double atLow = wave(Low);
        double atHigh = wave(High);
        double low = HoldsPhase(crest + Math.PI) ? -1 : Math.Min(atLow, atHigh);
        double high = HoldsPhase(crest) ? 1 : Math.Max(atLow, atHigh);
        return new Interval(low, high);
    }

    /// <summary>Whether it holds an angle that is a whole number of turns from a phase.</summary>
    private bool HoldsPhase(double phase)
    {
        double turnsAtLow = (Low - phase) / Math.Tau;
        double turnsAtHigh = (High - phase) / Math.Tau;
        return !IsPoint && Math.Floor(turnsAtHigh) >= turnsAtLow;
    }
}
