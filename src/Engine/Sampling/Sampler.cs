using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Sampling;

/// <summary>Gives a member its draws, and the day-0 values that follow from them.</summary>
internal sealed class Sampler : IDraws
{
    private readonly Model _model;
    private readonly Func<int, double>[] _levels;
    private readonly Symbol[] _uncertain;
    private readonly Symbol[] _checked;

    private readonly Posterior? _posterior;
    private readonly DriftKeys _driftKeys;
    private readonly int _repeats;
    private readonly int _firstFuture;

    public Sampler(Arm arm, Posterior? posterior = null)
    {
        _model = arm.Model;

        // A search's members take a posterior's draws from its other end, and have futures of their own.
        _posterior = posterior = arm.SearchRepeats is null ? posterior : posterior?.Reversed();
        _firstFuture = arm.SearchRepeats is null ? 0 : Limits.Members;
        _repeats = arm.Repeats;
        _driftKeys = new DriftKeys(arm.Seed);
        IEnumerable<string> names = _model.Levels.Select(level => level.Name);
        _levels = [.. names.Select(name => posterior?.LevelsOf(name) ?? LevelsOf(arm, name))];
        _uncertain = [.. _model.Order.Where(symbol => symbol.IsUncertain && !symbol.IsChoice)];
        _checked = Array.FindAll(_uncertain, HasRange);
        Shared = _model.Medians();
    }

    /// <summary>What a member's slots must hold before its first draw. Only the uncertain ones are written after that.</summary>
    public double[] Shared { get; }

    public int Distributions => _levels.Length;

    public double LevelOf(int member, int distribution) => _levels[distribution](member / _repeats);

    public Symbol? Draw(int member, Span<double> slots)
    {
        for (int level = 0; level < _levels.Length; level++)
        {
            slots[_model.Levels[level].Slot] = LevelOf(member, level);
        }

        return Derive(slots);
    }

    public ulong? DriftKey(int member, int week) =>
        _posterior?.AncestorOf(member / _repeats, week) is { } ancestor
            ? _driftKeys.OfParticle(ancestor, week)
            : _driftKeys.OfFuture(_firstFuture + member, week);

    /// <summary>Works out the values that follow from the levels in the slots.</summary>
    public Symbol? Derive(Span<double> slots)
    {
        foreach (Symbol symbol in _uncertain)
        {
            slots[symbol.Slot] = symbol.Definition.Evaluate(slots);
        }

        foreach (Symbol symbol in _checked)
        {
            if (!symbol.Allows(slots[symbol.Slot]))
            {
                _model.ForgiveRounding(slots);
                if (!symbol.Allows(slots[symbol.Slot]))
                {
                    return symbol;
                }
            }
        }

        return null;
    }

    private static bool HasRange(Symbol symbol) =>
        symbol is { Kind: SymbolKind.Parameter or SymbolKind.Compartment } or { Kind: SymbolKind.Setting, IsComputed: false };

    private static Func<int, double> LevelsOf(Arm arm, string name)
    {
        bool isRedrawn = arm.Redrawn.Contains(Names.OwnerOfDraw(name));
        string stream = isRedrawn ? $"{name} again" : name;
        ulong key = Hashing.KeyOf(arm.Seed, arm.SearchRepeats is null ? stream : $"{stream} searched");
        int dimension = arm.Dimensions.ToList().IndexOf(name);
        return arm.Sampling switch
        {
            SamplingMethod.LatinHypercube => member => LatinHypercube.Level(key, member, arm.Members / arm.Repeats),
            SamplingMethod.Sobol when dimension >= 0 => new SobolSequence(
                dimension + (isRedrawn ? arm.Dimensions.Count : 0),
                key
            ).Level,
            _ => member => Hashing.Level(Hashing.At(key, (ulong)member)),
        };
    }
}
