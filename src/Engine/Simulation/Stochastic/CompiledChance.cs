using ZikaCluster.Engine.Outputs;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Simulation;

/// <summary>All that running an arm's members by chance needs and that threads can share.</summary>
internal sealed class CompiledChance : ICompiledSimulator
{
    public CompiledChance(Arm arm, Equations equations, RowProgram rows, SlotCounter counter, VectorWidth width)
    {
        Model model = arm.Model;
        Arm = arm;
        Equations = equations;
        Layout = rows.Layout;
        RowStates =
            [.. rows.InterpolatedStates.Select((state, curve) => (equations.StateSlots[state], Layout.StateStart(curve)))];
        Events = new EventCode(arm, equations, rows.SwitchColumns, counter);
        Channels = new Channels(model);
        WholeNumbers = new WholeNumbers(model);
        Symbol[][] chains = Feedback.Of(model).Chains;
        WatchedChains = [.. chains.Index().Where(chain => chain.Item.All(one => one.IsContinuous))];
        Slots = new ChanceSlots(counter, Channels.All.Length, WatchedChains.Length);
        SharedSlots = counter.Count;
        SavedSlots = [.. Enumerable.Range(0, Slots.Running).Where(MustBeSaved)];

        LoopTables? loops = equations.HasLoops ? new LoopTables(SharedSlots) : null;
        bool hasSingleEvents = Settings.Method != StochasticMethod.Steps;
        Dependents = loops is not null && hasSingleEvents ? new Dependents(model, Channels, Settings.Method) : null;
        var writer = new ChanceWriter(arm, equations, Channels, Slots, loops);
        List<Kernel> preludes = [];
        Advance = Compile(writer.WriteAdvance(findsEvents: hasSingleEvents && loops is null));
        IsInSteps = Settings.Method != StochasticMethod.Exact || loops is not null;
        Rates = Compile(IsInSteps ? writer.WriteRates() : new CodeBuilder());
        Gains = Compile(IsInSteps ? writer.WriteGains() : new CodeBuilder());
        Preludes = loops is null ? [.. preludes] : [loops.Prelude()];
        Lanes = loops is null ? width.Lanes : 1;
        SlotCount = loops?.SlotCount ?? counter.Count;

        Kernel Compile(CodeBuilder code)
        {
            if (loops is not null)
            {
                return LoopCompiler.Compile(Elementary.Inlined(code).Finish(), loops, width);
            }

            (Routine prelude, Routine body) = Elementary.Inlined(code).FinishHoisted(counter.Take);
            preludes.Add(Kernel.Compile(prelude, width, width.Lanes));
            return Kernel.Compile(body, width, width.Lanes);
        }
    }

    public Arm Arm { get; }

    public StochasticSettings Settings => Arm.Stochastic!;

    public Equations Equations { get; }

    public RowLayout Layout { get; }

    /// <summary>The slot of each state that rows need, and where its column starts.</summary>
    public (int Slot, int Start)[] RowStates { get; }

    public EventCode Events { get; }

    public Channels Channels { get; }

    public WholeNumbers WholeNumbers { get; }

    /// <summary>
    /// Those of <see cref="Feedback.Chains"/> that hold only amounts. A count cannot grow back from less than one.
    /// </summary>
    public (int Index, Symbol[] Compartments)[] WatchedChains { get; }

    public ChanceSlots Slots { get; }

    /// <summary>Null unless single events are taken in a model with loops.</summary>
    public Dependents? Dependents { get; }

    /// <summary>False if each lane goes from event to event at its own pace.</summary>
    public bool IsInSteps { get; }

    public int SharedSlots { get; }

    public int[] SavedSlots { get; }

    public int SlotCount { get; }

    /// <summary>The members of a bundle. With loops there is one.</summary>
    public int Lanes { get; }

    /// <summary>They work out what stays fixed between two breakpoints.</summary>
    public Kernel[] Preludes { get; }

    public Kernel Rates { get; }

    public Kernel Advance { get; }

    public Kernel Gains { get; }

    public int ScratchLength => Preludes.Concat([Rates, Advance, Gains]).Max(kernel => kernel.ScratchLength);

    public ISimulator For(Member[] members) => new ChanceSimulator(this, members);

    private bool MustBeSaved(int slot) =>
        slot >= Arm.Model.Symbols.Count
        || Arm.Model.Symbols[slot].ChangesInRun;
}
