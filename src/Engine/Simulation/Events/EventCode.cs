namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// What every member's <see cref="Timeline"/> shares: the tests of its triggers, and the slots that hold its state.
/// </summary>
internal sealed class EventCode(Arm arm, Equations equations, (int Slot, int Start)[] switchColumns, SlotCounter slots)
{
    public Arm Arm => arm;

    public Equations Equations => equations;

    /// <summary>The switches that rows need, and where their columns start.</summary>
    public (int Slot, int Start)[] SwitchColumns => switchColumns;

    /// <summary>Null if no intervention has a test.</summary>
    public TriggerCode? Triggers { get; } = arm.Model.Triggers.Length > 0 ? new TriggerCode(equations, slots) : null;

    public Symbol[] Switches { get; } = arm.Model.Of(SymbolKind.Switch);

    /// <summary>The next whole day on which triggers are tested.</summary>
    public int NextTest { get; } = slots.Take();

    /// <summary>The first row whose switches are not yet written.</summary>
    public int NextRow { get; } = slots.Take();

    /// <summary>1 if the next breakpoint is where a test on time changes, or is the start.</summary>
    public int StopsAtTest { get; } = slots.Take();

    /// <summary>The next week, counted from day 0, at whose start the drifting parameters move.</summary>
    public int NextWeek { get; } = arm.Model.Drifts.Count > 0 ? slots.Take() : -1;

    /// <summary>For each intervention.</summary>
    public SpellSlots[] Spells { get; } = [.. arm.Model.Interventions.Select(_ => SpellSlots.Take(slots))];

    public Costs? Costs { get; } = Costs.Of(arm.Model, slots);

    /// <summary>False if nothing ever stops the solver before the end.</summary>
    public bool HasEvents =>
        equations.Breakpoints.All.Count > 0
        || equations.Surfaces.All.Count > 0
        || Switches.Length > 0
        || arm.Model.BurnIn > 0;
}
