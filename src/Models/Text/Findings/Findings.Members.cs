namespace ZikaCluster.Models.Text;

// Why a member could not be run to the end.
internal static partial class Findings
{
    public static Finding DrawOutOfRange(string label, double value, string range) => Error(OutsideRange(label, value, range));

    public static Finding ParameterLeftRange(string label, double value, string range) =>
        Error($"{OutsideRange(label, value, range)}: it left its range");

    public static Finding NegativeCompartment(string compartment, bool hasFixedStep) =>
        Error(
            $"{compartment} fell below zero; make sure that each flow out of it slows to nothing as it empties"
                + OrShorterStep(hasFixedStep)
        );

    public static Finding InfectionRunsBackwards(string flow, bool hasFixedStep) =>
        Error(
            $"the infection flow {flow} runs backwards, which would take cases away; "
                + $"keep each factor of its rate at 0 or more, as in max(0, …){OrShorterStep(hasFixedStep)}"
        );

    public static Finding BreakpointNotFound() =>
        Error("the next change of a comparison with t could not be found; write it so that t stands in it once");

    public static Finding PoleInRate(string flow, IEnumerable<string> divisors) =>
        Error(
            $"the rate of the flow {flow} grows without bound here, because a divisor with {Wording.List(divisors)} "
                + "in it reaches 0; keep the divisor above 0, as in max(divisor, 0.01)"
        );

    public static Finding ClosedTotalDrifts(IEnumerable<string> compartments, double before, double after) =>
        Error(
            $"nothing enters or leaves {Wording.List(compartments)}, yet their total went from "
                + $"{Wording.Exact(before)} to {Wording.Exact(after)}; rates that large lose digits, so make the fastest slower"
        );

    public static Finding ChatteringRate(string flow) =>
        Error(
            $"it used all its steps (max_steps), because a test in the rate of the flow {flow} changes back and forth; "
                + "make the change gradual, or write it as an intervention with 'when' and 'for'"
        );

    public static Finding OutOfSteps(double steps, double lastLength, bool isExplicit, bool hasBreakpoints) =>
        Error(
            $"it used all {Wording.Count(steps)} steps (max_steps), the last of them "
                + $"{Wording.Number(lastLength)} days long; raise max_steps"
                + (isExplicit ? ", or use 'method: stiff' if the equations are stiff" : "")
                + (hasBreakpoints ? ". Each edge of a spell or row of a series takes a step too" : "")
        );

    public static Finding UnstableFixedStep(string compartment) =>
        Error(
            $"rk4's step is too long for the flows out of {compartment}, "
                + "which rises while they drain it; give rk4 a shorter step, or use 'method: auto'"
        );

    public static Finding RateBecomesUndefined(string flow) =>
        Error(
            $"the rate of the flow {flow} is not a finite number; "
                + "look for a division by zero, or a root or logarithm of a negative number"
        );

    public static Finding SolutionBlowsUp(string largest, double value, bool hasFixedStep) =>
        Error(
            $"a value is not finite just after this day, or changes too fast to follow; the largest is {largest}, "
                + $"at {Wording.Number(value)}. Look for growth without limit or a rate that becomes undefined"
                + OrShorterStep(hasFixedStep)
        );

    public static Finding ObservedOutputUndefined(string output) => Error($"{output} is not a finite number");

    private static string OutsideRange(string label, double value, string range) =>
        double.IsFinite(value) ? $"{label} is {Wording.Number(value)}, but must be {range}" : $"{label} is not a finite number";

    private static string OrShorterStep(bool hasFixedStep) => hasFixedStep ? ", or give rk4 a shorter step" : "";
}
