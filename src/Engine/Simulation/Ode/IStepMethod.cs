namespace ZikaCluster.Engine.Simulation;

/// <summary>The start of a step: its time and length, and the state.</summary>
internal sealed record StepStart(Value Time, Value Length, Value EndTime, Value[] State)
{
    /// <summary>The derivatives there, for a method with stages.</summary>
    public Value[] Slope { get; init; } = [];

    /// <summary>The time a share of the way through the step. At its end that is exactly the day to stop on.</summary>
    public Value TimeAt(double share) => share == 1 ? EndTime : Time.PlusProduct(share, Length);
}

/// <summary>
/// A tried step. Between its ends a state is y₀ + θ(Δ + (1 − θ)(b₀ + θ(b₁ + (1 − θ)b₂))), with Δ its change, θ from 0
/// to 1, and b the three dense coefficients. A method with a fixed step has no error.
/// </summary>
internal sealed record StepEnd(Value[] State, Value[] Slope, Value[]? Error, Func<int, Value[]> DenseCoefficients);

/// <summary>Writes the stages of one step, and knows nothing of how its length is chosen.</summary>
internal interface IStepMethod
{
    /// <summary>The power of the step length at which the error estimate shrinks.</summary>
    int ErrorOrder { get; }

    StepEnd Write(StepEquations equations, StepStart start);
}
