using MathNet.Numerics.LinearAlgebra;

namespace ZikaCluster.Engine.Analysis;

/// <summary>Evaluates a model's derivatives at any state, for one set of values at a time, on one thread.</summary>
internal sealed class Dynamics
{
    private const double RestTolerance = 1e-10;
    private readonly ScalarInterpreter _change;
    private readonly ScalarInterpreter _jacobian;
    private readonly ScalarInterpreter? _generation;
    private readonly ScalarInterpreter? _linearisation;
    private readonly ScalarInterpreter? _ratesAndSlopes;
    private readonly double[] _slots;

    public Dynamics(ModelDerivatives derivatives)
    {
        ModelDerivatives = derivatives;
        _change = new ScalarInterpreter(derivatives.Change);
        _jacobian = new ScalarInterpreter(derivatives.Jacobian);
        _generation = InterpreterOf(derivatives.Generation);
        _linearisation = InterpreterOf(derivatives.Linearisation);
        _ratesAndSlopes = InterpreterOf(derivatives.RatesAndSlopes);
        _slots = new double[Model.Symbols.Count + Count];
        Infected = Vectors.Indices(Count, IsInfected);
        Uninfected = Vectors.Indices(Count, i => !IsInfected(i));
    }

    public ModelDerivatives ModelDerivatives { get; }

    public Model Model => ModelDerivatives.Model;

    public Symbol[] Compartments => Model.Compartments;

    public int Count => Compartments.Length;

    public int[] Infected { get; }

    public int[] Uninfected { get; }

    public double[] Initial { get; private set; } = [];

    /// <summary>Takes the value of every slot, as at day 0.</summary>
    public void Use(ReadOnlySpan<double> slots)
    {
        slots.CopyTo(_slots);
        Initial = [.. slots.Slice(Compartments[0].Slot, Count)];
    }

    public double[] Change(double[] state) => _change.Run(At(state))[..Count];

    public double[] Rates(double[] state) => new ScalarInterpreter(ModelDerivatives.Rates).Run(At(state));

    public bool IsInfected(int compartment) => Model.Infection.Holds(Compartments[compartment]);

    public Matrix<double> Jacobian(double[] state)
    {
        double[] entries = _jacobian.Run(At(state));
        Matrix<double> jacobian = Matrix<double>.Build.Dense(Count, Count);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            (int row, int column) = ModelDerivatives.JacobianPlaces[entry];
            jacobian.At(row, column, entries[entry]);
        }

        return jacobian;
    }

    public double[] Curvature(double[] state, double[] direction)
    {
        direction.CopyTo(_slots, Model.Symbols.Count);
        return new ScalarInterpreter(ModelDerivatives.Curvature).Run(At(state));
    }

    public double[] Generation(double[] state) => [.. _generation!.Run(At(state))];

    public double[] Linearisation(double[] state) => [.. _linearisation!.Run(At(state))];

    /// <summary>True if what enters each compartment matches what leaves, but for rounding.</summary>
    public bool IsAtRest(double[] state)
    {
        double[] values = _change.Run(At(state));
        double[] sizes = values[Count..];
        if (Balances(values, sizes))
        {
            return true;
        }

        // One flow can hold both sides, as r·M·(1 − M/K) does. Its slopes show their size.
        double[] slopes = _jacobian.Run(_slots);
        foreach (((int row, int column), double slope) in ModelDerivatives.JacobianPlaces.Zip(slopes))
        {
            sizes[row] += Math.Abs(slope * state[column]) / 100;
        }

        return Balances(values, sizes);
    }

    public bool IsEndemic(double[] state) => Infected.Any(i => state[i] > 0);

    public bool IsDiseaseFree(double[] state) => state.All(value => value >= 0) && !IsEndemic(state);

    /// <summary>The state with a little more in each infected compartment.</summary>
    public double[] WithTrace(double[] state, double trace = Traces.Trace)
    {
        double[] traced = [.. state];
        foreach (int i in Infected)
        {
            traced[i] += trace;
        }

        return traced;
    }

    public Flow? FlowWithNoValue(double[] state)
    {
        int index = Array.FindIndex(Rates(state), rate => !double.IsFinite(rate));
        return index < 0 ? null : Model.Flows[index];
    }

    /// <summary>A flow of cases that jumps as they vanish, or whose slope then has no limit, as with I^0.97.</summary>
    public Flow? FlowWithNoSlope(double[] diseaseFree)
    {
        if (_ratesAndSlopes is null)
        {
            return null;
        }

        double[] atZero = [.. _ratesAndSlopes.Run(At(diseaseFree))];
        double[] near = [.. _ratesAndSlopes.Run(At(WithTrace(diseaseFree)))];
        double[] far = _ratesAndSlopes.Run(At(WithTrace(diseaseFree, Traces.LargerTrace)));
        int flows = Model.Flows.Count;
        for (int i = 0; i < flows; i++)
        {
            bool jumps = Math.Abs(near[i] - atZero[i]) > Traces.Nothing;
            bool isSmooth = !jumps && HasLimit(near[flows + i], far[flows + i]);
            if (!isSmooth && Model.TouchesInfected(Model.Flows[i]))
            {
                return Model.Flows[i];
            }
        }

        return null;
    }

    private static bool HasLimit(double near, double far)
    {
        bool isSteady = Math.Abs(near - far) <= 1e-6 * Math.Abs(far);
        bool vanishes = Math.Abs(near) <= 1e-5 * Math.Abs(far);
        return isSteady || vanishes;
    }

    private static ScalarInterpreter? InterpreterOf(Routine? routine) => routine is null ? null : new ScalarInterpreter(routine);

    private static bool Balances(double[] change, double[] sizes)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            bool balances = Math.Abs(change[i]) <= RestTolerance * sizes[i];
            if (!balances || !double.IsFinite(change[i]))
            {
                return false;
            }
        }

        return true;
    }

    private double[] At(double[] state)
    {
        // Every search of the analysis comes through here at each of its steps.
        Interruption.Check();
        state.CopyTo(_slots, Compartments[0].Slot);
        return _slots;
    }
}
