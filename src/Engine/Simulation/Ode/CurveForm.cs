using System.Runtime.CompilerServices;

namespace ZikaCluster.Engine.Simulation;

/// <summary>How a state within a step follows from some coefficients, by Horner's rule.</summary>
internal sealed record CurveForm(int Coefficients, bool IsSeries, bool IsSingle = false)
{
    /// <summary>c₀ + θ(c₁ + (1 − θ)(c₂ + θ(c₃ + (1 − θ)c₄))), where θ runs from 0 to 1.</summary>
    public static CurveForm OfStages { get; } = new(Coefficients: 5, IsSeries: false);

    /// <summary>A polynomial in the days since the step began. In single precision its first term is still a double.</summary>
    public static CurveForm OfSeries(int order, bool isSingle) => new(order + 1, IsSeries: true, isSingle);

    public Value At(Value[] coefficients, Value elapsed, Value perLength)
    {
        Value x = IsSeries ? elapsed : elapsed * perLength;
        Value value = coefficients[^1];
        for (int i = Coefficients - 2; i >= 0; i--)
        {
            value = IsSingle && i == 0 ? value.Apply(Op.ToDouble) : value;
            value = coefficients[i].PlusProduct(TakesRest(i) ? 1 - x : x, value);
        }

        return value;
    }

    /// <summary>The same for one lane in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(LaneSlots frame, (int First, int Stride) slots, double theta, double length)
    {
        double x = IsSeries ? theta * length : theta;
        double value = frame[slots.First + ((Coefficients - 1) * slots.Stride)];
        for (int i = Coefficients - 2; i >= 0; i--)
        {
            double factor = TakesRest(i) ? 1 - x : x;
            value = frame[slots.First + (i * slots.Stride)] + (factor * value);
        }

        return value;
    }

    private bool TakesRest(int coefficient) => !IsSeries && int.IsOddInteger(coefficient);
}
