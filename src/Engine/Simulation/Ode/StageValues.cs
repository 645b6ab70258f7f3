namespace ZikaCluster.Engine.Simulation;

/// <summary>The stages of a step that have been written so far. Each has one value for each state.</summary>
internal sealed class StageValues
{
    private readonly List<Value[]> _stages = [];

    public int Count => _stages.Count;

    public Value[] Last => _stages[^1];

    public void Add(Value[] stage) => _stages.Add(stage);

    /// <summary>
    /// For one state: from + scale × Σ weight × stage. The newest stage comes last, so that only one multiply-add waits for it.
    /// </summary>
    public Value Combine(int state, Value from, double[] weights, Value scale)
    {
        Value sum = from;
        for (int stage = 0; stage < weights.Length; stage++)
        {
            if (weights[stage] != 0 && _stages[stage][state].AsConstant != 0)
            {
                sum = sum.PlusProduct(weights[stage] * scale, _stages[stage][state]);
            }
        }

        return sum;
    }

    /// <summary>The same for every state.</summary>
    public Value[] Combine(Value[] from, double[] weights, Value scale)
    {
        Value[] sums = new Value[from.Length];
        for (int state = 0; state < sums.Length; state++)
        {
            sums[state] = Combine(state, from[state], weights, scale);
        }

        return sums;
    }
}
