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
    Sin,
    Cos,
}

internal static class Operators
{
    public static IReadOnlyDictionary<string, Operator> Functions { get; } =
        new Dictionary<string, Operator>
        {
            ["if"] = Operator.If,
            ["min"] = Operator.Min,
            ["max"] = Operator.Max,
            ["abs"] = Operator.Abs,
            ["sqrt"] = Operator.Sqrt,
            ["exp"] = Operator.Exp,
            ["log"] = Operator.Log,
            ["sin"] = Operator.Sin,
            ["cos"] = Operator.Cos,
        };

    public static bool IsComparison(this Operator op) => op is >= Operator.Less and <= Operator.NotEqual;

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
            Operator.Sin => Math.Sin(a),
            Operator.Cos => Math.Cos(a),
            _ => throw new UnreachableException(),
        };

    private static double Truth(bool holds) => holds ? 1 : 0;
}
