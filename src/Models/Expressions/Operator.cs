using System.Diagnostics;

namespace ZikaCluster.Models.Expressions;

/// <summary>The arithmetic of expressions. Truth is 1 and falsehood 0; any other number counts as true.</summary>
internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    If,
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tanh,
    Atan,
    Floor,
    Ceil,
    Round,
    Mod,
}

/// <summary>An operator that is written as a call, with the names of its arguments.</summary>
internal sealed record BuiltInFunction(Operator Operator, params string[] Arguments);

internal static class Operators
{
    private static readonly BuiltInFunction[] Calls =
    [
        new(Operator.If, "test", "a", "b"),
        new(Operator.Min, "a", "b"),
        new(Operator.Max, "a", "b"),
        new(Operator.Abs, "x"),
        new(Operator.Sqrt, "x"),
        new(Operator.Exp, "x"),
        new(Operator.Log, "x"),
        new(Operator.Log10, "x"),
        new(Operator.Sin, "x"),
        new(Operator.Cos, "x"),
        new(Operator.Tanh, "x"),
        new(Operator.Atan, "x"),
        new(Operator.Floor, "x"),
        new(Operator.Ceil, "x"),
        new(Operator.Round, "x"),
        new(Operator.Mod, "a", "b"),
    ];

    public static IReadOnlyDictionary<string, BuiltInFunction> Functions { get; } =
        Calls.ToDictionary(function => Keywords.Of(function.Operator));

    public static bool IsInequality(this Operator op) =>
        op is Operator.Less or Operator.LessOrEqual or Operator.Greater or Operator.GreaterOrEqual;

    public static bool IsComparison(this Operator op) => op.IsInequality() || op is Operator.Equal or Operator.NotEqual;

    /// <summary>True if its value is 1 or 0.</summary>
    public static bool IsTest(this Operator op) => op.IsComparison() || op is Operator.And or Operator.Or or Operator.Not;

    /// <summary>True if it jumps from one whole number to the next.</summary>
    public static bool IsRounding(this Operator op) => op is Operator.Floor or Operator.Ceil or Operator.Round;

    public static bool IsLogarithm(this Operator op) => op is Operator.Log or Operator.Log10;

    // Adding 0 turns −0 into 0.
    public static double Apply(this Operator op, double a, double b = 0, double c = 0) =>
        op switch
        {
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => a / b,
            Operator.Power => Math.Pow(a, b),
            Operator.Negate => -a,
            Operator.Less => Truth(a < b),
            Operator.LessOrEqual => Truth(a <= b),
            Operator.Greater => Truth(a > b),
            Operator.GreaterOrEqual => Truth(a >= b),
            Operator.Equal => Truth(a == b),
            Operator.NotEqual => Truth(a != b),
            Operator.And => Truth(a != 0 && b != 0),
            Operator.Or => Truth(a != 0 || b != 0),
            Operator.Not => Truth(a == 0),
            Operator.If => a != 0 ? b : c,
            Operator.Min => Math.Min(a, b),
            Operator.Max => Math.Max(a, b),
            Operator.Abs => Math.Abs(a),
            Operator.Sqrt => Math.Sqrt(a),
            Operator.Exp => Math.Exp(a),
            Operator.Log => Math.Log(a),
            Operator.Log10 => Math.Log10(a),
            Operator.Sin => Math.Sin(a),
            Operator.Cos => Math.Cos(a),
            Operator.Tanh => Math.Tanh(a),
            Operator.Atan => Math.Atan(a),
            Operator.Floor => Math.Floor(a) + 0,
            Operator.Ceil => Math.Ceiling(a) + 0,
            Operator.Round => Math.Round(a, MidpointRounding.AwayFromZero) + 0,
            Operator.Mod => Remainder(a, b),
            _ => throw new UnreachableException(),
        };

    private static double Truth(bool holds) => holds ? 1 : 0;

    // The quotient can round up to a whole number, which would leave a remainder just on the wrong side of 0.
    private static double Remainder(double a, double b)
    {
        double remainder = a - (b * Math.Floor(a / b));
        return b < 0 ? Math.Min(remainder, 0) : Math.Max(remainder, 0);
    }
}
