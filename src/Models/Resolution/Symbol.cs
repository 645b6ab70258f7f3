using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

internal enum SymbolKind
{
    Time,
    Parameter,
    Compartment,
    Population,

    /// <summary>A <c>let</c>, an intervention's cost, or a parameter that an intervention carries its change into.</summary>
    Let,
    Output,

    /// <summary>
    /// The reproduction number on each row. The engine works it out, and <see cref="R0"/>, when something uses it.
    /// </summary>
    Rt,
    R0,

    /// <summary>A size or a time of an intervention, or a fit's dispersion.</summary>
    Setting,

    /// <summary>A parameter with its interventions applied.</summary>
    Changed,

    /// <summary>A value that a run resets at breakpoints and that holds between them.</summary>
    Switch,

    /// <summary>A member's place between 0 and 1 in one distribution.</summary>
    Level,

    /// <summary>The value that a distribution takes at its level.</summary>
    Draw,

    /// <summary>One number from the rows of a member. Its definition is the value on a row.</summary>
    Reduction,

    /// <summary>What a member's interventions have cost so far.</summary>
    Spent,

    /// <summary>A mean or a quantile over the members, in one of a decision's goals.</summary>
    Statistic,
}

/// <summary>A value with a slot of its own. Resolution fills it in; nothing changes it afterwards.</summary>
internal sealed class Symbol(int slot, string name, SymbolKind kind, Place place)
{
    public int Slot { get; } = slot;

    public string Name { get; } = name;

    public SymbolKind Kind { get; } = kind;

    /// <summary>Where its definition is written.</summary>
    public Place Place { get; set; } = place;

    /// <summary>For a compartment, its initial value.</summary>
    public Expr Definition { get; set; } = new Constant(0);

    /// <summary>What its value depends on as a run goes on.</summary>
    public Uses Uses { get; set; }

    /// <summary>True if its value at day 0 differs between members.</summary>
    public bool IsUncertain { get; set; }

    /// <summary>True if each plan gives it a value. It then counts as uncertain, since one run takes many plans.</summary>
    public bool IsChoice { get; set; }

    /// <summary>True if a distribution stands in its own definition.</summary>
    public bool OwnsDraw { get; set; }

    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    public bool IsInfected { get; set; }

    /// <summary>True if the file says whether it is infected, either way.</summary>
    public bool IsMarkStated { get; set; }

    /// <summary>True if it stays an amount under chance, and is not counted.</summary>
    public bool IsContinuous { get; set; }

    public Expr? DiseaseFree { get; set; }

    /// <summary>True if a run works it out from its definition again and again, and does not read it from its slot.</summary>
    public bool IsComputed =>
        Kind is SymbolKind.Population or SymbolKind.Let or SymbolKind.Output or SymbolKind.Changed
        || (Kind is SymbolKind.Parameter or SymbolKind.Setting && (Uses & (Uses.Time | Uses.Switches)) != 0);

    /// <summary>True if a run writes to its slot, so that a member which stops must save it.</summary>
    public bool ChangesInRun => Kind is SymbolKind.Time or SymbolKind.Compartment or SymbolKind.Switch;

    public Reduction? Reduction { get; set; }

    public bool IsReduction => Kind == SymbolKind.Reduction;

    /// <summary>True if it is worked out from the state on each row, and the model's file names it.</summary>
    public bool IsRowValue => Kind is SymbolKind.Compartment or SymbolKind.Population or SymbolKind.Let or SymbolKind.Output;

    /// <summary>True if an expression can call it by its name.</summary>
    public bool IsNamed => IsRowValue || Kind is SymbolKind.Time or SymbolKind.Parameter;

    /// <summary>The name that result files and draws use.</summary>
    public string Label => Kind == SymbolKind.Compartment ? Names.InitialPrefix + Name : Name;

    public bool Allows(double value) => double.IsFinite(value) && value >= Min && value <= Max;

    public string RangeInWords =>
        (double.IsFinite(Min), double.IsFinite(Max)) switch
        {
            (true, true) => $"from {Wording.Number(Min)} to {Wording.Number(Max)}",
            (true, false) => $"at least {Wording.Number(Min)}",
            (false, true) => $"at most {Wording.Number(Max)}",
            _ => "a finite number",
        };
}
