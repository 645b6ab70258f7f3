using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>The part of <see cref="ScenarioKeys"/> that lies under <c>interventions</c>.</summary>
internal static class InterventionKeys
{
    public static readonly ExpressionKey From = new("from", "The first day, or date; 0 by default");
    public static readonly ExpressionKey At = new("at", "The time of a move");
    public static readonly ExpressionKey Until = new("until", "The time from which it no longer acts");
    public static readonly ExpressionKey For = new("for", "The days that each spell lasts");
    public static readonly ExpressionKey Every = new("every", "The days from one spell's start to the next");
    public static readonly ExpressionKey Delay = new("delay", "The days from the holding of 'when' to the spell's start");
    public static readonly ExpressionKey When = new("when", "A test that starts a spell, such as I > 200");
    public static readonly ExpressionKey EndsWhen = new("ends_when", "A test that ends a spell, such as I < 50");
    public static readonly MapKey Set = new("set", "New values for parameters");
    public static readonly MapKey Multiply = new("multiply", "Factors for parameters");
    public static readonly MapKey Add = new("add", "Amounts to add to parameters");
    public static readonly FlagKey Carry = new(
        "carry", "Whether changes carry through to the parameters that are defined from them"
    );

    public static readonly ExpressionKey Cost = new("cost", "What each spell or move costs, from the state just before it");

    public static readonly TextKey Source = new("from", "The compartment that they leave; none for an import");
    public static readonly TextKey Target = new("to", "The compartment that they enter");
    public static readonly ExpressionKey Fraction = new("fraction", "The share to move");
    public static readonly ExpressionKey Count = new("count", "How many to move");
    public static readonly SectionKey Move = new(
        "move", "Moves some at the start of each spell", Source, Target, Fraction, Count
    );

    public static readonly ExpressionKey[] Moments = [From, At, Until];
    public static readonly ExpressionKey[] Lengths = [For, Every, Delay];

    public static readonly SectionKey One = new(
        "intervention",
        "A change that holds for spells of time",
        [.. Moments, .. Lengths, When, EndsWhen, Set, Multiply, Add, Carry, Move, Cost]
    );

    public static readonly MapKey All = new(
        "interventions", "Changes that hold for spells of time, by name", Limits.Interventions, One
    );
}
