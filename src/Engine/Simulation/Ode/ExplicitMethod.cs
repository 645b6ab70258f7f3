namespace ZikaCluster.Engine.Simulation;

/// <summary>
/// An explicit Runge–Kutta method as a table. Its last stage is the new state, whose slope starts the next step.
/// </summary>
internal sealed record ExplicitMethod(
    double[] Times,
    double[][] Stages,
    double[]? ErrorWeights,
    double[]? DenseWeights,
    int ErrorOrder
) : IStepMethod
{
    /// <summary>Dormand and Prince (1980), with Shampine's (1986) dense output.</summary>
    public static ExplicitMethod DormandPrince { get; } =
        new(
            Times: [1 / 5.0, 3 / 10.0, 4 / 5.0, 8 / 9.0, 1, 1],
            Stages:
            [
                [1 / 5.0],
                [3 / 40.0, 9 / 40.0],
                [44 / 45.0, -56 / 15.0, 32 / 9.0],
                [19372 / 6561.0, -25360 / 2187.0, 64448 / 6561.0, -212 / 729.0],
                [9017 / 3168.0, -355 / 33.0, 46732 / 5247.0, 49 / 176.0, -5103 / 18656.0],
                [35 / 384.0, 0, 500 / 1113.0, 125 / 192.0, -2187 / 6784.0, 11 / 84.0],
            ],
            ErrorWeights: [71 / 57600.0, 0, -71 / 16695.0, 71 / 1920.0, -17253 / 339200.0, 22 / 525.0, -1 / 40.0],
            DenseWeights:
            [
                -12715105075 / 11282082432.0,
                0,
                87487479700 / 32700410799.0,
                -10690763975 / 1880347072.0,
                701980252875 / 199316789632.0,
                -1453857185 / 822651844.0,
                69997945 / 29380423.0,
            ],
            ErrorOrder: 5
        );

    /// <summary>Bogacki and Shampine (1989), for the short steps between a stochastic member's events.</summary>
    public static ExplicitMethod BogackiShampine { get; } =
        new(
            Times: [0.5, 0.75, 1],
            Stages:
            [
                [0.5],
                [0, 0.75],
                [2 / 9.0, 1 / 3.0, 4 / 9.0],
            ],
            ErrorWeights: [-5 / 72.0, 1 / 12.0, 1 / 9.0, -1 / 8.0],
            DenseWeights: null,
            ErrorOrder: 3
        );

    /// <summary>Kutta (1901), with cubic Hermite dense output.</summary>
    public static ExplicitMethod Rk4 { get; } =
        new(
            Times: [0.5, 0.5, 1, 1],
            Stages:
            [
                [0.5],
                [0, 0.5],
                [0, 0, 1],
                [1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0],
            ],
            ErrorWeights: null,
            DenseWeights: null,
            ErrorOrder: 5
        );

    public StepEnd Write(StepEquations equations, StepStart start)
    {
        Value h = start.Length;
        Value zero = h.Code.Constant(0);
        var slopes = new StageValues();
        slopes.Add(start.Slope);
        Value[] state = start.State;
        foreach ((double time, double[] weights) in Times.Zip(Stages))
        {
            state = slopes.Combine(start.State, weights, h);
            slopes.Add(equations.Derivatives(start.TimeAt(time), state));
        }

        Value[] zeros = Array.ConvertAll(state, _ => zero);
        Value[]? error = ErrorWeights is null ? null : slopes.Combine(zeros, ErrorWeights, h);
        return new StepEnd(state, slopes.Last, error, DenseCoefficients);

        Value[] DenseCoefficients(int i)
        {
            Value change = state[i] - start.State[i];
            Value first = (h * start.Slope[i]) - change;
            Value second = (change - first).PlusProduct(-h, slopes.Last[i]);
            Value third = DenseWeights is null ? zero : slopes.Combine(i, zero, DenseWeights, h);
            return [first, second, third];
        }
    }
}
