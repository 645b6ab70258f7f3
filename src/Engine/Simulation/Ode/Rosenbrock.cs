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

    public StepEnd Write(Equations equations, StepStart start)
    {
        int count = start.State.Length;
        Value h = start.Length,
            perDay = 1 / h,
            zero = h.Code.Constant(0),
            one = h.Code.Constant(1);
        Value[] slope = equations.Derivatives(start.Time, start.State);
        SortedDictionary<int, Value>[] jacobian = Derivatives.Of(slope, [.. start.State, start.Time]);
        var matrix = new SparseLu([.. jacobian.Select(Row)]);

        List<Value[]> stages = [];
        Value[] state = start.State;
        for (int stage = 0; stage < Times.Length; stage++)
        {
            Value[] rates =
                stage == 0
                    ? slope
                    : equations.Derivatives(Times[stage] == 1 ? start.EndTime : start.Time.PlusProduct(Times[stage], h), state);
            stages.Add(
                matrix.Solve([
                    .. rates.Select((rate, i) => Combine(WithTime(rate, i, TimeWeights[stage]), SlopeWeights[stage], perDay, i)),
                ])
            );
            state =
            [
                .. start.State.Select(
                    (y, i) => stage >= 4 ? state[i] + stages[stage][i] : Combine(y, StateWeights[stage + 1], one, i)
                ),
            ];
        }

        Value[][] dense = [.. state.Select((_, i) => DenseWeights.Select(weights => Combine(zero, weights, one, i)).ToArray())];
        Value[] early = EarlyState(start, state, dense);
        Value[] earlyRates = equations.Derivatives(start.Time.PlusProduct(Early, h), early);
        Value[] between = matrix.Solve(Defect(earlyRates, start, state, dense));
        SortedDictionary<int, Value>[] earlyJacobian = Derivatives.Of(earlyRates, early);
        return new StepEnd(state, slope, [.. state.Select((_, i) => Error(i))], i => dense[i]);

        // Both estimates are damped by how stiff the start is. That says nothing of a step that leaves the stiffness behind.
        Value Error(int i)
        {
            Value error = stages[^1][i].Apply(Op.Abs) + between[i].Apply(Op.Abs);
            if (!jacobian[i].TryGetValue(i, out Value atStart) || atStart.IsFixed)
            {
                return error;
            }

            Value collapse = Damping(atStart) / Damping(earlyJacobian[i].GetValueOrDefault(i, zero));
            return error * (0.5 * collapse).With(Op.QuickMax, 1);
        }

        Value Damping(Value diagonal) => (1 / Gamma * perDay) - diagonal.With(Op.QuickMin, 0);

        SortedDictionary<int, Value> Row(SortedDictionary<int, Value> gradient, int i) =>
            new(gradient.Where(entry => entry.Key < count).ToDictionary(entry => entry.Key, entry => -entry.Value))
            {
                [i] = (1 / Gamma * perDay) - gradient.GetValueOrDefault(i, zero),
            };

        Value WithTime(Value rate, int i, double weight) =>
            weight != 0 && jacobian[i].TryGetValue(count, out Value drift) ? rate.PlusProduct(weight * h, drift) : rate;

        Value Combine(Value from, double[] weights, Value scale, int i) =>
            weights.Index().Aggregate(from, (sum, weight) => sum.PlusProduct(weight.Item * scale, stages[weight.Index][i]));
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
            state[i] = start.State[i].PlusProduct(Early, end[i] - start.State[i]);
            state[i] = state[i].PlusProduct(Early * (1 - Early), dense[i][0]);
            state[i] = state[i].PlusProduct(Early * Early * (1 - Early), dense[i][1]);
        }

        return state;
    }
}
