using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of how an expression is spelt.
internal static partial class Findings
{
    private const string SplitIt = "name its parts under 'let'";

    public static Finding DateReadAsArithmetic(string text) =>
        Warning(
            $"{Quote(text)} looks like a date, but is worked out as arithmetic; write a date as year-month-day with no spaces, "
                + "such as 2026-01-31"
        );

    public static Finding ExpressionTooLong() =>
        Error($"the expression is over the limit of {Count(Limits.ExpressionLength)} characters; {SplitIt}");

    public static Finding ExpressionTooNested() =>
        Error($"the expression nests over the limit of {Limits.ExpressionNesting} levels; {SplitIt}");

    public static Finding TooManyTerms() =>
        Error($"the expression is over the limit of {Count(Limits.ExpressionDepth)} terms; {SplitIt}");

    public static Finding ChainedComparison() => Error("comparisons do not chain; write 'a < b and b < c'");

    public static Finding UnfinishedExpression() =>
        Error("the expression ends where a number or a name should follow; finish it");

    public static Finding MissingOperand(char found) =>
        Error($"a number or a name should stand where {Quote($"{found}")} does; {MendForSign(found)}");

    public static Finding UnexpectedText(string rest) => Error($"unexpected {Quote(rest)}; {MendForSign(rest[0])}");

    public static Finding UnclosedQuoteInExpression() => Error("this quotation mark is not closed; add another");

    public static Finding UnclosedParenthesis() => Error("this '(' is not closed; add a ')'");

    public static Finding BadNumeral(string text) =>
        Error($"{Quote(text)} is not a number that can be used; write it like 1500, 0.25 or 2e-5");

    private static string MendForSign(char found) =>
        found switch
        {
            ',' => "write numbers with a decimal point and no thousands marks",
            '=' => "compare with '=='",
            '&' or '|' or '!' => "write 'and', 'or' and 'not' as words",
            '[' or ']' => "square brackets go only after a name, to pick its cells, so group with ( )",
            '%' => "write a percentage as a fraction, such as 0.25, and a remainder as mod(a, b)",
            ')' => "check the parentheses",
            '#' => "put a space before a comment",
            '"' or '\'' or '“' or '”' or '‘' or '’' => "remove the quotation marks, or put plain ones round the whole expression",
            >= '0' and <= '9' => "write a number without spaces, or put an operator between two",
            _ when found is '(' or '_' || char.IsLetter(found) => "put an operator such as '*' before it, and leave out units",
            _ => "the operators are + - * / ^ and comparisons",
        };
}
