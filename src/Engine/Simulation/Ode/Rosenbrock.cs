namespace ZikaCluster.Engine.Simulation;

/// <summary>RODAS (Hairer and Wanner 1996, VI.4): order 4, L-stable and stiffly accurate, here with the exact Jacobian.</summary>
internal sealed class Rosenbrock : IStepMethod
{
    private const double Gamma = 0.25;

    // The share of a step at which its curve is checked.
    private const double Early = 0.25;
    private static readonly double[] Times = [0, 0.386, 0.21, 0.63, 1, 1];
    private static readonly double[] TimeWeights = [0.25, -0.1043, 0.1035, -0.0362, 0, 0];

    // The last two stages each add the one before to the state, so they need no weights.
    private static readonly double[][] StateWeights =
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950],
    ];

    private static readonly double[][] SlopeWeights =
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795922522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];

    private static readonly double[][] DenseWeights =
    [
        [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
        [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
        [],
    ];

    public int ErrorOrder => 4;

    public StepEnd Write(StepEquations equations, StepStart start)
    {
        Value perDay = 1 / start.Length;
        Value[] slope = equations.Derivatives(start.Time, start.State);
        SparseRow[] jacobian = Derivatives.Of(slope, [.. start.State, start.Time]);
        SparseLu matrix = Factored(jacobian, perDay);

        var stages = new StageValues();
        Value[] state = start.State;
        for (int stage = 0; stage < Times.Length; stage++)
        {
            Value[] rates = stage == 0 ? slope : equations.Derivatives(start.TimeAt(Times[stage]), state);
            Value[] right = RightSide(rates, jacobian, stages, start.Length);
            stages.Add(matrix.Solve(right));
            state = NextState(start, state, stages);
        }

        Value[][] dense = DenseCoefficients(stages, perDay.Code);
        Value[] early = EarlyState(start, state, dense);
        Value[] earlyRates = equations.Derivatives(start.TimeAt(Early), early);
        Value[] between = matrix.Solve(Defect(earlyRates, start, state, dense));
        SparseRow[] earlyJacobian = Derivatives.Of(earlyRates, early);
        Value[] errors = new Value[state.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            Value damped = stages.Last[i].Apply(Op.Abs) + between[i].Apply(Op.Abs);
            errors[i] = Undamped(damped, i, jacobian[i], earlyJacobian[i], perDay);
        }

        return new StepEnd(state, slope, errors, i => dense[i]);
    }

    /// <summary>I / (γh) − J, with which every stage solves. The Jacobian's last column, for time, is left out.</summary>
    private static SparseLu Factored(SparseRow[] jacobian, Value perDay)
    {
        Value zero = perDay.Code.Constant(0);
        var rows = new SparseRow[jacobian.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = [];
            foreach ((int column, Value partial) in jacobian[i])
            {
                if (column < rows.Length)
                {
                    rows[i][column] = -partial;
                }
            }

            rows[i][i] = (1 / Gamma * perDay) - jacobian[i].GetValueOrDefault(i, zero);
        }

        return new SparseLu(rows);
    }

    /// <summary>What the next stage solves for: its rates, their drift in time, and the stages before it.</summary>
    private static Value[] RightSide(Value[] rates, SparseRow[] jacobian, StageValues stages, Value length)
    {
        int timeColumn = rates.Length;
        double timeWeight = TimeWeights[stages.Count];
        Value[] right = new Value[rates.Length];
        for (int i = 0; i < right.Length; i++)
        {
            Value rate = rates[i];
            if (timeWeight != 0 && jacobian[i].TryGetValue(timeColumn, out Value drift))
            {
                rate = rate.PlusProduct(timeWeight * length, drift);
            }

            right[i] = stages.Combine(i, rate, SlopeWeights[stages.Count], 1 / length);
        }

        return right;
    }

    /// <summary>The state at which the next stage takes its rates; after the last stage, the step's end.</summary>
    private static Value[] NextState(StepStart start, Value[] state, StageValues stages)
    {
        if (stages.Count < StateWeights.Length)
        {
            Value one = start.Time.Code.Constant(1);
            return stages.Combine(start.State, StateWeights[stages.Count], one);
        }

        return [.. state.Zip(stages.Last, (y, stage) => y + stage)];
    }

    private static Value[][] DenseCoefficients(StageValues stages, CodeBuilder code)
    {
        Value zero = code.Constant(0);
        Value one = code.Constant(1);
        Value[][] dense = new Value[stages.Last.Length][];
        for (int i = 0; i < dense.Length; i++)
        {
            dense[i] = Array.ConvertAll(DenseWeights, weights => stages.Combine(i, zero, weights, one));
        }

        return dense;
    }

    /// <summary>
    /// Both estimates of a state's error are damped by how stiff the start is. That says nothing of a step that leaves the
    /// stiffness behind, so the error is scaled up by how far the damping has fallen.
    /// </summary>
    private static Value Undamped(Value error, int state, SparseRow atStart, SparseRow early, Value perDay)
    {
        if (!atStart.TryGetValue(state, out Value diagonal) || diagonal.IsFixed)
        {
            return error;
        }

        Value earlyDiagonal = early.GetValueOrDefault(state, error.Code.Constant(0));
        Value collapse = Damping(diagonal) / Damping(earlyDiagonal);
        return error * (0.5 * collapse).With(Op.QuickMax, 1);

        Value Damping(Value partial) => (1 / Gamma * perDay) - partial.With(Op.QuickMin, 0);
    }

    /// <summary>
    /// By how much the curve between the ends misses the equations, a quarter of the way along. A very stiff state lands
    /// right after a step of any length, so the usual estimate alone would allow steps whose rows are far off.
    /// </summary>
    private static Value[] Defect(Value[] rates, StepStart start, Value[] end, Value[][] dense)
    {
        Value[] defect = new Value[rates.Length];
        for (int i = 0; i < defect.Length; i++)
        {
            Value slope = end[i] - start.State[i];
            slope = slope.PlusProduct(1 - (2 * Early), dense[i][0]);
            slope = slope.PlusProduct(Early * (2 - (3 * Early)), dense[i][1]);
            defect[i] = rates[i].PlusProduct(-(1 / start.Length), slope);
        }

        return defect;
    }

    private static Value[] EarlyState(StepStart start, Value[] end, Value[][] dense)
    {
        Value[] state = new Value[end.Length];
        for (int i = 0; i < state.Length; i++)
        {
            Value y = start.State[i].PlusProduct(Early, end[i] - start.State[i]);
            y = y.PlusProduct(Early * (1 - Early), dense[i][0]);
            state[i] = y.PlusProduct(Early * Early * (1 - Early), dense[i][1]);
        }

        return state;
    }
}
