using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Sampling;

/// <summary>
/// Draws binomial and Poisson counts by inversion, so that a count grows with its mean and arms stay paired. Draws are gathered,
/// the small apart from the large, and then made a vector at a time.
/// </summary>
internal sealed unsafe class CountSampler(int capacity)
{
    private const double LeastLargeMean = 10;
    private const double Vanishing = 1e-20;

    // Beyond this, one count's probability is less than the normal score's own error.
    private const double WidestCheckedSd = 1e4;

    private readonly Pending _small = new(capacity);
    private readonly Pending _large = new(capacity);

    /// <summary>One draw, made at once.</summary>
    public static double Binomial(double trials, double probability, double level)
    {
        var sampler = new CountSampler(capacity: 1);
        double count = 0;
        sampler.AddBinomial(trials, probability, level, &count);
        sampler.Finish();
        return count;
    }

    /// <summary>The place must hold 0, and has the count after <see cref="Finish"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBinomial(double trials, double probability, double level, double* place)
    {
        if (probability <= 0.5)
        {
            Add(trials * probability, probability, level, place, sign: 1);
            return;
        }

        // Those who stay are drawn, and taken from all.
        double staying = Math.Max(0, 1 - probability);
        *place = trials;
        Add(trials * staying, staying, 1 - level, place, sign: -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPoisson(double mean, double level, double* place) => Add(mean, probability: 0, level, place, sign: 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        _small.Pad();
        _large.Pad();
        for (int first = 0; first < _small.Count; first += Vector<double>.Count)
        {
            _small.Deliver(first, BySearch(_small.At(first)));
        }

        for (int first = 0; first < _large.Count; first += Vector<double>.Count)
        {
            _large.Deliver(first, ByExpansion(_large.At(first)));
        }

        _small.Count = _large.Count = 0;
    }

    // The probability of none is at least 1 − mean, so most draws of a small mean end here.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(double mean, double probability, double level, double* place, double sign)
    {
        if (level > 1 - mean)
        {
            (mean < LeastLargeMean ? _small : _large).Add(mean, probability, level, place, sign);
        }
    }

    /// <summary>Takes each count's probability off the level in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> BySearch(Laws laws)
    {
        (Vector<double> mean, Vector<double> probability, Vector<double> level) = laws;
        Vector<double> one = Vector<double>.One;
        Vector<double> stays = one - probability;

        // log(1 − p) / p keeps its digits if p is taken as it was rounded.
        Vector<double> logPerMean = Vector.Log(stays) / (one - stays);
        Vector<double> mass = Vector.Exp(mean * Vector.ConditionalSelect(Vector.Equals(stays, one), -one, logPerMean));
        Vector<double> rise = mean / stays;
        Vector<double> fall = probability / stays;
        Vector<double> counts = Vector<double>.Zero;
        for (double next = 1; ; next++)
        {
            Vector<long> goesOn = Vector.GreaterThan(level, mass) & Vector.GreaterThan(mass * rise, Vector.Create(Vanishing));
            goesOn &= Vector.GreaterThan(rise, 0.5 * fall);
            if (goesOn == Vector<long>.Zero)
            {
                return counts;
            }

            counts += Vector.ConditionalSelect(goesOn, one, Vector<double>.Zero);
            level -= mass;
            mass *= rise * (1 / next);
            rise -= fall;
        }
    }

    /// <summary>
    /// The expansions of Giles (2016) and of Giles and Beentjes (2024) in the normal score. Where their error could change the
    /// whole number, the distribution function decides.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ByExpansion(Laws laws)
    {
        (Vector<double> mean, Vector<double> probability, Vector<double> level) = laws;
        Vector<double> one = Vector<double>.One;
        Vector<double> score = NormalScores.Of(level);
        Vector<double> square = score * score;
        Vector<double> variance = mean * (one - probability);
        Vector<double> sd = Vector.SquareRoot(variance);
        Vector<double> perSd = one / sd;
        Vector<double> both = probability * (one - probability);
        Vector<double> skew = (2 * (one + probability)) + ((one - probability - probability) * square);
        Vector<double> bend = (14 * both) - (2 * one) - ((one + both + both) * square);
        Vector<double> secondOrder = score * bend * perSd * (1 / 72.0);
        Vector<double> estimate = mean + (sd * score) + (skew * (1 / 6.0)) + secondOrder;
        Vector<double> growth = (4 * one) + (square * ((2 * one) + square));
        Vector<double> error = growth * perSd * perSd * (1 / 160.0);
        error += NormalScores.Error * sd * Vector.Abs(score);

        Vector<double> counts = Vector.Floor(estimate + error);
        Vector<long> isClose = Vector.LessThan(estimate - error, counts) & Vector.LessThan(sd, Vector.Create(WidestCheckedSd));
        Vector<long> isUnsure = isClose | Vector.GreaterThan(square, variance);
        return isUnsure == Vector<long>.Zero ? counts : Checked(laws, counts, isUnsure);
    }

    private static Vector<double> Checked(Laws laws, Vector<double> guesses, Vector<long> isUnsure)
    {
        Span<double> counts = stackalloc double[Vector<double>.Count];
        for (int lane = 0; lane < counts.Length; lane++)
        {
            var law = new CountLaw(laws.Means[lane], laws.Chances[lane]);
            counts[lane] = isUnsure[lane] == 0
                ? guesses[lane]
                : law.Quantile(laws.Levels[lane], guesses[lane]);
        }

        return Vector.Create<double>(counts);
    }

    private readonly record struct Laws(Vector<double> Means, Vector<double> Chances, Vector<double> Levels);

    /// <summary>Draws that are yet to be made, and where each goes.</summary>
    private sealed class Pending(int capacity)
    {
        private readonly double[] _means = new double[capacity + Vector<double>.Count];
        private readonly double[] _probabilities = new double[capacity + Vector<double>.Count];
        private readonly double[] _levels = new double[capacity + Vector<double>.Count];
        private readonly double[] _signs = new double[capacity];
        private readonly double*[] _places = new double*[capacity];

        public int Count { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double mean, double probability, double level, double* place, double sign)
        {
            int index = Count++;
            _means[index] = mean;
            _probabilities[index] = probability;
            _levels[index] = level;
            _signs[index] = sign;
            _places[index] = place;
        }

        /// <summary>Fills the last vector with copies of the last draw, which take no longer than it does.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Pad()
        {
            for (int spare = Count; spare % Vector<double>.Count != 0; spare++)
            {
                _means[spare] = _means[spare - 1];
                _probabilities[spare] = _probabilities[spare - 1];
                _levels[spare] = _levels[spare - 1];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Laws At(int first) => new(new(_means, first), new(_probabilities, first), new(_levels, first));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Deliver(int first, Vector<double> counts)
        {
            for (int index = first; index < Math.Min(Count, first + Vector<double>.Count); index++)
            {
                *_places[index] += _signs[index] * counts[index - first];
            }
        }
    }
}
