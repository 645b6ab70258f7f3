using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Expressions;

/// <summary>A recursive-descent parser. From loose to tight: or, and, not, comparisons, sums, products, signs, powers.</summary>
internal sealed partial class ExpressionParser
{
    // A longer spelling comes before its own first character. Word processors supply − × · ≤ ≥.
    private static readonly (string, Operator)[] Disjunctions = [("or", Operator.Or)];
    private static readonly (string, Operator)[] Conjunctions = [("and", Operator.And)];
    private static readonly (string, Operator)[] Sums = [("+", Operator.Add), ("-", Operator.Subtract), ("−", Operator.Subtract)];

    private static readonly (string, Operator)[] Products =
    [
        ("*", Operator.Multiply),
        ("×", Operator.Multiply),
        ("·", Operator.Multiply),
        ("/", Operator.Divide),
    ];

    private static readonly (string, Operator)[] Comparisons =
    [
        ("<=", Operator.LessOrEqual),
        (">=", Operator.GreaterOrEqual),
        ("==", Operator.Equal),
        ("!=", Operator.NotEqual),
        ("<", Operator.Less),
        (">", Operator.Greater),
        ("≤", Operator.LessOrEqual),
        ("≥", Operator.GreaterOrEqual),
    ];

    private readonly ScalarNode _source;
    private readonly string _text;
    private int _position;
    private int _nesting;

    private ExpressionParser(ScalarNode source)
    {
        _source = source;
        _text = source.Text;
    }

    public static Formula? Parse(ScalarNode source, ProblemList problems)
    {
        try
        {
            var formula = new Formula(source, new ExpressionParser(source).ParseAll());
            WarnOfOtherDates(source, problems);
            return formula;
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
            return null;
        }
    }

    // Each of these is also arithmetic, and is worked out as such.
    private static void WarnOfOtherDates(ScalarNode source, ProblemList problems)
    {
        if (source.Text.Length < "1/01/26".Length || source.Text.Contains("series", StringComparison.Ordinal))
        {
            return;
        }

        foreach (Match match in OtherDate().Matches(source.Text).Where(match => !IsoDate().IsMatch(source.Text, match.Index)))
        {
            problems.Warning(
                source.PlaceAt(match.Index),
                $"{Wording.Quote(match.Value)} looks like a date, but is worked out as arithmetic; write a date as "
                    + "year-month-day with no spaces, such as 2026-01-31"
            );
        }
    }

    [GeneratedRegex(@"\G(19|20|21)\d\d-\d\d?-\d\d?(?![\w.])")]
    private static partial Regex IsoDate();

    [GeneratedRegex(
        @"(?<![\w.])((19|20)\d\d/(0?[1-9]|1[0-2])/[0-3]?\d|(19|20)\d\d ?[-−–] ?(0[1-9]|1[0-2]) ?[-−–] ?[0-3]\d"
            + @"|[0-3]?\d([-/])[0-3]?\d\6(19\d\d|20[0-9]\d)(?<!000)|[0-3]?\d([-/])0[1-9]\8\d\d)(?![\w.])"
    )]
    private static partial Regex OtherDate();

    private char Next => _position < _text.Length ? _text[_position] : '\0';

    private Syntax ParseAll()
    {
        if (_text.Length > Limits.ExpressionLength)
        {
            throw Refuse(
                0,
                $"the expression is over the limit of {Wording.Count(Limits.ExpressionLength)} characters; {SplitIt}"
            );
        }

        Syntax whole = ParseOr();
        return _position == _text.Length ? whole : throw Unexpected();
    }

    private static string SplitIt => "name its parts under 'let'";

    private Syntax ParseOr() => ParseChain(Disjunctions, ParseAnd);

    private Syntax ParseAnd() => ParseChain(Conjunctions, ParseNot);

    private Syntax ParseNot()
    {
        int start = SkipSpace();
        return Take("not") ? Combine(start, Operator.Not, Nested(ParseNot)) : ParseComparison();
    }

    private Syntax ParseComparison()
    {
        Syntax left = ParseSum();
        if (TakeAny(Comparisons) is not { } comparison)
        {
            return left;
        }

        Syntax whole = Combine(left.Offset, comparison, left, ParseSum());
        int after = SkipSpace();
        return TakeAny(Comparisons) is null ? whole : throw Refuse(after, "comparisons do not chain; write 'a < b and b < c'");
    }

    private Syntax ParseSum() => ParseChain(Sums, ParseProduct);

    private Syntax ParseProduct() => ParseChain(Products, ParseSign);

    private Syntax ParseSign()
    {
        int start = SkipSpace();
        return TakeAny(Sums) switch
        {
            Operator.Subtract => Combine(start, Operator.Negate, Nested(ParseSign)),
            Operator.Add => Nested(ParseSign),
            _ => ParsePower(),
        };
    }

    private Syntax ParsePower()
    {
        Syntax left = ParseOperand();
        return Take("^") || Take("**") ? Combine(left.Offset, Operator.Power, left, Nested(ParseSign)) : left;
    }

    private Syntax ParseOperand()
    {
        int start = SkipSpace();
        if (Take("("))
        {
            Syntax inner = Nested(ParseOr);
            Close(start);
            return inner;
        }

        if (Next is '1' or '2' && IsoDate().Match(_text, start) is { Success: true } date)
        {
            _position += date.Length;
            return new DateSyntax(start, Dates.Parse(date.Value) ?? throw Refuse(start, Dates.NotADate(date.Value)));
        }

        if (char.IsAsciiDigit(Next) || Next == '.')
        {
            return ParseNumber(start);
        }

        if (!Names.CanStart(Next))
        {
            throw _position == _text.Length
                ? Refuse(start, "the expression ends where a number or a name should follow; finish it")
                : Refuse(start, $"a number or a name should stand where {Wording.Quote(Next.ToString())} does; {Mend(Next)}");
        }

        SkipWhile(Names.CanContinue);
        string name = _text[start.._position];
        int open = SkipSpace();
        return !Take("(") ? new NameSyntax(start, name)
            : name == "series" ? ParseSeries(start, open)
            : Checked(new CallSyntax(start, name, ParseArguments(open)));
    }

    private SeriesSyntax ParseSeries(int start, int open)
    {
        var series = new SeriesSyntax(start, ParseText(), Take(",") ? ParseText() : "");
        Close(open);
        return series;
    }

    private string ParseText()
    {
        int start = SkipSpace();
        if (Next is not ('"' or '\''))
        {
            return _text[start..SkipWhile(letter => letter is not (',' or ')'))].TrimEnd();
        }

        _position++;
        string text = _text[(start + 1)..SkipWhile(letter => letter != _text[start])];
        return Take(_text[start].ToString()) ? text : throw Refuse(start, "this quotation mark is not closed; add another");
    }

    private Syntax[] ParseArguments(int open)
    {
        List<Syntax> arguments = [];
        if (Take(")"))
        {
            return [];
        }

        do
        {
            arguments.Add(Nested(ParseOr));
        } while (Take(","));

        Close(open);
        return [.. arguments];
    }

    private NumberSyntax ParseNumber(int start)
    {
        SkipWhile(letter => char.IsAsciiDigit(letter) || letter is '.' or '_');
        if (_text.AsSpan(_position) is ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] or ['e' or 'E', >= '0' and <= '9', ..])
        {
            _position += 2;
            SkipWhile(char.IsAsciiDigit);
        }

        string text = _text[start.._position];
        string digits = text.Replace("_", "", StringComparison.Ordinal);
        return
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? new NumberSyntax(start, value)
            : throw Refuse(start, $"{Wording.Quote(text)} is not a number that can be used; write it like 1500, 0.25 or 2e-5");
    }

    private Syntax ParseChain((string, Operator)[] operators, Func<Syntax> parsePart)
    {
        Syntax left = parsePart();
        while (TakeAny(operators) is { } op)
        {
            left = Combine(left.Offset, op, left, parsePart());
        }

        return left;
    }

    private Syntax Nested(Func<Syntax> parse)
    {
        if (++_nesting > Limits.ExpressionNesting)
        {
            throw Refuse(_position, $"the expression nests over the limit of {Limits.ExpressionNesting} levels; {SplitIt}");
        }

        Syntax inner = parse();
        _nesting--;
        return inner;
    }

    private Syntax Combine(int offset, Operator op, params Syntax[] operands) =>
        Checked(new OperatorSyntax(offset, op, operands));

    private Syntax Checked(Syntax syntax) =>
        syntax.Depth + ((syntax as CallSyntax)?.Arguments.Length ?? 0) <= Limits.ExpressionDepth
            ? syntax
            : throw Refuse(
                _position,
                $"the expression is over the limit of {Wording.Count(Limits.ExpressionDepth)} terms; {SplitIt}"
            );

    private void Close(int open)
    {
        if (!Take(")"))
        {
            throw _position == _text.Length ? Refuse(open, "this '(' is not closed; add a ')'") : Unexpected();
        }
    }

    private Operator? TakeAny((string Spelling, Operator Operator)[] operators)
    {
        foreach ((string spelling, Operator op) in operators)
        {
            if (Take(spelling))
            {
                return op;
            }
        }

        return null;
    }

    private bool Take(string token)
    {
        int end = SkipSpace() + token.Length;
        bool found =
            _text.AsSpan(_position).StartsWith(token)
            && !(Names.CanStart(token[0]) && end < _text.Length && Names.CanContinue(_text[end]));
        _position = found ? end : _position;
        return found;
    }

    private int SkipSpace() => SkipWhile(char.IsWhiteSpace);

    private int SkipWhile(Func<char, bool> test)
    {
        while (_position < _text.Length && test(_text[_position]))
        {
            _position++;
        }

        return _position;
    }

    private RefusalException Unexpected() => Refuse(_position, $"unexpected {Wording.Quote(_text[_position..])}; {Mend(Next)}");

    private static string Mend(char found) =>
        found switch
        {
            ',' => "write numbers with a decimal point and no thousands marks",
            '=' => "compare with '=='",
            '&' or '|' or '!' => "write 'and', 'or' and 'not' as words",
            '[' or ']' => "square brackets are reserved, so group with ( )",
            '%' => "write a percentage as a fraction, such as 0.25",
            ')' => "check the parentheses",
            '#' => "put a space before a comment",
            '"' or '\'' or '“' or '”' or '‘' or '’' => "remove the quotation marks, or put plain ones round the whole expression",
            >= '0' and <= '9' => "write a number without spaces, or put an operator between two",
            _ when found == '(' || Names.CanStart(found) => "put an operator such as '*' before it, and leave out units",
            _ => "the operators are + - * / ^ and comparisons",
        };

    private RefusalException Refuse(int offset, string message) => new(_source.PlaceAt(offset), message);
}
