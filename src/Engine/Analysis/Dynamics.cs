using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>Evaluates a model's calculus at any state, for one set of values at a time, on one thread.</summary>
internal sealed class Dynamics(ModelDerivatives calculus)
{
    private const double RestTolerance = 1e-10;
    private readonly ScalarInterpreter _change = new(calculus.Change);
    private readonly ScalarInterpreter _jacobian = new(calculus.Jacobian);
    private readonly ScalarInterpreter? _generation = calculus.Generation is null ? null : new(calculus.Generation);
    private readonly double[] _slots = new double[calculus.Model.Symbols.Count + calculus.Model.Compartments.Length];

    public ModelDerivatives Calculus => calculus;

    public Symbol[] Compartments => calculus.Model.Compartments;

    public int Count => Compartments.Length;

    public int[] Infected { get; } =
    [.. calculus.Model.Compartments.Where(calculus.Model.Infection.Holds).Select(calculus.IndexOf)];

    public int[] Uninfected { get; } =
    [.. calculus.Model.Compartments.Where(compartment => !calculus.Model.Infection.Holds(compartment)).Select(calculus.IndexOf)];

    public double[] Initial { get; private set; } = [];

    /// <summary>Takes the value of every slot at day 0.</summary>
    public void Use(ReadOnlySpan<double> dayZero)
    {
        dayZero.CopyTo(_slots);
        Initial = [.. dayZero.Slice(Compartments[0].Slot, Count)];
    }

    public double[] Change(double[] state) => _change.Run(At(state))[..Count];

    public double[] Rates(double[] state) => new ScalarInterpreter(calculus.Rates).Run(At(state));

    public bool IsInfected(int compartment) => calculus.Model.Infection.Holds(Compartments[compartment]);

    public Matrix<double> Jacobian(double[] state)
    {
        double[] entries = _jacobian.Run(At(state));
        Matrix<double> jacobian = Matrix<double>.Build.Dense(Count, Count);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            jacobian.At(calculus.JacobianPlaces[entry].Row, calculus.JacobianPlaces[entry].Column, entries[entry]);
        }

        return jacobian;
    }

    public double[] Curvature(double[] state, double[] direction)
    {
        direction.CopyTo(_slots, calculus.Model.Symbols.Count);
        return new ScalarInterpreter(calculus.Curvature).Run(At(state));
    }

    public double[] Generation(double[] state) => [.. _generation!.Run(At(state))];

    /// <summary>True if what enters each compartment matches what leaves, but for rounding.</summary>
    public bool IsAtRest(double[] state)
    {
        double[] values = _change.Run(At(state)),
            sizes = values[Count..];
        if (Balances())
        {
            return true;
        }

        // One flow can hold both sides, as r·M·(1 − M/K) does. Its slopes show their size.
        double[] slopes = _jacobian.Run(_slots);
        foreach (((int row, int column), double slope) in calculus.JacobianPlaces.Zip(slopes))
        {
            sizes[row] += Math.Abs(slope * state[column]) / 100;
        }

        return Balances();

        bool Balances() =>
            Enumerable.Range(0, Count).All(i => Math.Abs(values[i]) <= RestTolerance * sizes[i] && double.IsFinite(values[i]));
    }

    public bool IsEndemic(double[] state) => Infected.Any(i => state[i] > 0);

    private double[] At(double[] state)
    {
        state.CopyTo(_slots, Compartments[0].Slot);
        return _slots;
    }
}
