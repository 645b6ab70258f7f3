namespace ZikaCluster.Engine.Analysis;

/// <summary>What interventions do on day 0 itself, which the R0 of a run takes in.</summary>
internal sealed class DayZero
{
    private readonly Model _model;
    private readonly List<Intervention> _healthyMoves = [];

    // With every move made, as a trigger sees it.
    private readonly double[] _now;

    public DayZero(Model model, ReadOnlySpan<double> dayZero)
    {
        _model = model;
        _now = [.. dayZero];
        Slots = [.. dayZero];
        foreach (Intervention timed in model.Interventions.Where(one => one.When is null))
        {
            Timing timing = timed.TimingAt(Slots);
            bool starts = timing.StartsAround(0).Latest == 0 && timing.Until > 0;
            Apply(timed, timing.IsOn(0), starts);
        }

        model.Recompute(_now);
        foreach (Intervention triggered in model.Interventions.Where(Fires).ToArray())
        {
            Apply(triggered, triggered.TimingAt(_now).For > 0, starts: true);
        }

        model.Recompute(Slots);
    }

    /// <summary>A member's slots with the spells of day 0 switched on, and the moves of cases made.</summary>
    public double[] Slots { get; }

    /// <summary>
    /// The moves among the uninfected, in order. They act on the disease-free state, since the search for that state would
    /// send the vaccinated back to where they came from.
    /// </summary>
    public IReadOnlyList<Intervention> HealthyMoves => _healthyMoves;

    public static double[] WithInterventions(Model model, ReadOnlySpan<double> dayZero) => new DayZero(model, dayZero).Slots;

    public static bool IsAmongHealthy(Model model, Move move) =>
        !model.Infection.Holds(move.From) && !model.Infection.Holds(move.To);

    /// <summary>Makes a move in a state, with its size from the slots. Returns how many moved.</summary>
    public static double Make(Model model, Move move, ReadOnlySpan<double> slots, Span<double> state)
    {
        double there = move.From is null ? double.PositiveInfinity : state[model.IndexOf(move.From)];
        double amount = move.Amount(slots[move.Size.Slot], there);
        if (move.From is not null)
        {
            state[model.IndexOf(move.From)] -= amount;
        }

        if (move.To is not null)
        {
            state[model.IndexOf(move.To)] += amount;
        }

        return amount;
    }

    private bool Fires(Intervention intervention)
    {
        // A test of R0 cannot have a part in R0.
        if (intervention.When is not Expr test || test.Slots().Any(IsReproductionNumber))
        {
            return false;
        }

        bool isArmed = intervention.TimingAt(_now) is { From: <= 0, Until: > 0, Delay: 0 };
        return isArmed && test.Evaluate(_now) != 0;
    }

    private bool IsReproductionNumber(int slot) => _model.Symbols[slot].Kind is SymbolKind.R0 or SymbolKind.Rt;

    private void Apply(Intervention intervention, bool isOn, bool starts)
    {
        int slot = intervention.Switch.Slot;
        Slots[slot] = _now[slot] = isOn ? 1 : 0;
        if (!starts || intervention.Move is not { } move)
        {
            return;
        }

        int firstCompartment = _model.Compartments[0].Slot;
        Make(_model, move, _now, _now.AsSpan(firstCompartment));
        if (IsAmongHealthy(_model, move))
        {
            _healthyMoves.Add(intervention);
        }
        else
        {
            Make(_model, move, Slots, Slots.AsSpan(firstCompartment));
        }
    }
}
