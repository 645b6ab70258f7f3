namespace ZikaCluster.Engine.Ensembles;

/// <summary>Some consecutive members' scalars, one member after another: the uncertain quantities, then the measures.</summary>
internal readonly record struct MemberTable(double[] Values, int Parameters, int Measures)
{
    public int Count => Values.Length / (Parameters + Measures);

    public double Measure(int member, int measure) => Values[StartOf(member) + Parameters + measure];

    /// <summary>One uncertain quantity of every member.</summary>
    public double[] ParameterColumn(int parameter)
    {
        double[] column = new double[Count];
        for (int member = 0; member < column.Length; member++)
        {
            column[member] = Values[StartOf(member) + parameter];
        }

        return column;
    }

    private int StartOf(int member) => member * (Parameters + Measures);
}
