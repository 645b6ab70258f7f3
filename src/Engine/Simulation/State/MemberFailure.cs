namespace ZikaCluster.Engine.Simulation;

internal enum FailureKind
{
    Negative,
    NotFinite,
    Other,
}

/// <summary>
/// Why a member stopped. The reason is worded on demand, since most failures of a large ensemble are only counted.
/// </summary>
internal sealed record MemberFailure(double Day, Func<Finding> Reason, FailureKind Kind = FailureKind.Other)
{
    public static MemberFailure OfDraw(Symbol symbol, double value) =>
        new(0, () => Findings.DrawOutOfRange(symbol.Label, value, symbol.RangeInWords));

    public static MemberFailure OfNegative(double day, Symbol compartment) =>
        new(day, () => Findings.NegativeCompartment(compartment.Name, hasFixedStep: false), FailureKind.Negative);

    public static MemberFailure OfLostBreakpoint(double day) => new(day, Findings.BreakpointNotFound);

    public static MemberFailure OfPole(double day, Flow flow, string[] divisors) =>
        new(day, () => Findings.PoleInRate(flow.Name, divisors), FailureKind.NotFinite);

    public static MemberFailure OfLostTotal(double day, Symbol[] group, double before, double after) =>
        new(day, () => Findings.ClosedTotalDrifts(group.Select(compartment => compartment.Name), before, after));
}
