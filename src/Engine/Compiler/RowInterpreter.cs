using System.Numerics;
using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Compiler;

/// <summary>Runs code for rows without compiling it. The outputs of thousands of cells would keep the JIT for seconds.</summary>
internal sealed unsafe class RowInterpreter(Instruction[] code)
{
    public static Kernel For(Routine routine)
    {
        int lanes = Vector<double>.Count;
        return new Kernel([new RowInterpreter(routine.Code).Run], routine.Code.Length * lanes, rowsAtOnce: lanes);
    }

    private static Vector<double> ByLane(in Instruction step, Vector<double>* values)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            double a = values[step.A][lane];
            double b = values[step.B][lane];
            double c = values[step.C][lane];
            lanes[lane] = ScalarInterpreter.Apply(step, a, b, c);
        }

        return Vector.Create<double>(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(double* rows, double* numbers, double* scratch, double* end, float* floats)
    {
        var values = (Vector<double>*)scratch;
        for (; rows < end; rows += Vector<double>.Count)
        {
            for (int id = 0; id < code.Length; id++)
            {
                ref readonly Instruction step = ref code[id];
                if (step.Op == Op.Store)
                {
                    values[step.A].Store(rows + step.Slot);
                    continue;
                }

                values[id] = step.Op switch
                {
                    Op.Constant => Vector.Create(step.Number),
                    Op.Load => Vector.Load(rows + step.Slot),
                    Op.Broadcast => Vector.Create(numbers[step.Slot]),
                    Op.Add => values[step.A] + values[step.B],
                    Op.Subtract => values[step.A] - values[step.B],
                    Op.Multiply => values[step.A] * values[step.B],
                    Op.Divide => values[step.A] / values[step.B],
                    _ => ByLane(step, values),
                };
            }
        }
    }
}
