namespace ZikaCluster.Engine.Simulation;

/// <summary>Where a step leaves the coefficients of each curve that is needed. A variable has a column for each.</summary>
internal sealed class CurveSlots
{
    private readonly (int First, int Stride)[] _ofState;

    public CurveSlots(CompiledSolver solver, StepEquations equations, CurveForm form)
    {
        // A trigger or a crossing takes a member back to the middle of a step, which needs every state's curve.
        Variables = solver.MayRewind
            ? [.. Enumerable.Range(0, equations.Variables.Length)]
            : [.. solver.InterpolatedStates.Select(equations.VariableOf).Distinct()];
        _ofState = new (int, int)[solver.Equations.StateSlots.Length];
        End = solver.SharedSlots;
        foreach ((int first, int cells) in Variables.Select(variable => equations.Variables[variable]))
        {
            int start = equations.Loops?.TakeColumn(form.Coefficients * cells) ?? End;
            End = start + (form.Coefficients * cells);
            for (int cell = 0; cell < cells; cell++)
            {
                _ofState[first + cell] = (start + cell, cells);
            }
        }
    }

    public int[] Variables { get; }

    /// <summary>The slot after the last.</summary>
    public int End { get; }

    /// <summary>The slot of a state's first coefficient, and the distance to each next one.</summary>
    public (int First, int Stride) Of(int state) => _ofState[state];
}
