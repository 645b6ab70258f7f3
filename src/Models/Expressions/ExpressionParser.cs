using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Expressions;

/// <summary>A recursive-descent parser. From loose to tight: or, and, not, comparisons, sums, products, signs, powers.</summary>
internal sealed partial class ExpressionParser
{
    // A longer spelling comes before its own first character. Word processors supply − × · ≤ ≥.
    private static readonly (string, Operator)[] Disjunctions = [("or", Operator.Or)];
    private static readonly (string, Operator)[] Conjunctions = [("and", Operator.And)];

    private static readonly (string, Operator)[] Sums =
    [
        ("+", Operator.Add),
        ("-", Operator.Subtract),
        ("−", Operator.Subtract),
    ];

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
        if (source.Text.Length < "1/01/26".Length || FileCall().IsMatch(source.Text))
        {
            return;
        }

        foreach (Match match in OtherDate().Matches(source.Text))
        {
            if (!DateLiteral().IsMatch(source.Text, match.Index))
            {
                problems.Add(source.PlaceAt(match.Index), Findings.DateReadAsArithmetic(match.Value));
            }
        }
    }

    // Paths and labels may look like dates.
    [GeneratedRegex(@"series|table|\[")]
    private static partial Regex FileCall();

    [GeneratedRegex(@"\G[\p{L}_][\w₀-₉]*(?=\s*=(?!=))")]
    private static partial Regex ArgumentName();

    [GeneratedRegex(@"\G\s*([\p{L}_][\w₀-₉]*)\s+in\s+([\p{L}_][\w₀-₉]*)\s*,")]
    private static partial Regex SumHeading();

    [GeneratedRegex(@"\G[eE][-+]?[0-9]+")]
    private static partial Regex Exponent();

    [GeneratedRegex(@"\G((19|20|21)\d\d-\d\d?-\d\d?|\d\d? (?!and )[A-Za-z]{3,9} (19|20|21)\d\d)(?![\w.])")]
    private static partial Regex DateLiteral();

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
            throw Refuse(0, Findings.ExpressionTooLong());
        }

        Syntax whole = ParseOr();
        return _position == _text.Length ? whole : throw Unexpected();
    }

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
        return TakeAny(Comparisons) is null ? whole : throw Refuse(after, Findings.ChainedComparison());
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
        return Take("^") || Take("**")
            ? Combine(left.Offset, Operator.Power, left, Nested(ParseSign))
            : left;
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

        if (char.IsAsciiDigit(Next) && DateLiteral().Match(_text, start) is { Success: true } date)
        {
            _position += date.Length;
            DateOnly day = Dates.Parse(date.Value) ?? throw Refuse(start, Findings.NotADate(date.Value));
            return new DateSyntax(start, day);
        }

        if (char.IsAsciiDigit(Next) || Next == '.')
        {
            return ParseNumber(start);
        }

        if (!Names.CanStart(Next))
        {
            throw Refuse(start, _position == _text.Length ? Findings.UnfinishedExpression() : Findings.MissingOperand(Next));
        }

        SkipWhile(Names.CanContinue);
        string name = _text[start.._position];
        int open = SkipSpace();
        if (!Take("("))
        {
            return Take("[") ? ParseCell(start, name, open) : new NameSyntax(start, name);
        }

        return name switch
        {
            "series" => ParseSeries(start, open),
            "table" => ParseTable(start, open),
            "sum" when SumHeading().Match(_text, _position) is { Success: true } heading => ParseSum(start, heading, open),
            _ => Checked(new CallSyntax(start, name, ParseArguments(open))),
        };
    }

    private CellSyntax ParseCell(int start, string name, int open)
    {
        List<Subscript> subscripts = [];
        do
        {
            int first = SkipSpace();
            int end = SkipWhile(letter => letter is not (',' or '[' or ']'));
            subscripts.Add(new Subscript(first, _text[first..end].TrimEnd()));
        } while (Take(","));

        return Take("]")
            ? new CellSyntax(start, name, [.. subscripts])
            : throw Refuse(open, Findings.UnclosedSubscripts());
    }

    private Syntax ParseSum(int start, Match heading, int open)
    {
        _position += heading.Length;
        var stratum = new Subscript(heading.Groups[2].Index, heading.Groups[2].Value);
        var sum = new SumSyntax(start, heading.Groups[1].Value, stratum, Nested(ParseOr));
        Close(open);
        return Checked(sum);
    }

    private TableSyntax ParseTable(int start, int open)
    {
        string path = ParseText();
        string column = Take(",") ? ParseText() : throw Refuse(start, Findings.BadTableCall());
        double? fill = Take(",")
            ? Nested(ParseOr).AsNumber() ?? throw Refuse(start, Findings.BadTableCall())
            : null;
        Close(open);
        return new TableSyntax(start, path, column, fill);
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
        char quote = _text[start];
        int end = SkipWhile(letter => letter != quote);
        return Take($"{quote}")
            ? _text[(start + 1)..end]
            : throw Refuse(start, Findings.UnclosedQuoteInExpression());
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
            arguments.Add(Nested(ParseArgument));
        } while (Take(","));

        Close(open);
        return [.. arguments];
    }

    private Syntax ParseArgument()
    {
        int start = SkipSpace();
        if (ArgumentName().Match(_text, start) is not { Success: true } name)
        {
            return ParseOr();
        }

        _position += name.Length;
        Take("=");
        return new NamedSyntax(start, name.Value, ParseOr());
    }

    private NumberSyntax ParseNumber(int start)
    {
        SkipWhile(letter => char.IsAsciiDigit(letter) || letter is '.' or '_');
        _position += Exponent().Match(_text, _position).Length;
        string text = _text[start.._position];
        string digits = text.Replace("_", "", StringComparison.Ordinal);
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value)
            ? new NumberSyntax(start, value)
            : throw Refuse(start, Findings.BadNumeral(text));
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
            throw Refuse(_position, Findings.ExpressionTooNested());
        }

        Syntax inner = parse();
        _nesting--;
        return inner;
    }

    private Syntax Combine(int offset, Operator op, params Syntax[] operands) =>
        Checked(new OperatorSyntax(offset, op, operands));

    // min(a, b, c) becomes a chain as deep as it is long.
    private Syntax Checked(Syntax syntax)
    {
        int depth = syntax.Depth + (syntax is CallSyntax ? syntax.Parts.Count : 0);
        return depth <= Limits.ExpressionDepth ? syntax : throw Refuse(_position, Findings.TooManyTerms());
    }

    private void Close(int open)
    {
        if (!Take(")"))
        {
            throw _position == _text.Length ? Refuse(open, Findings.UnclosedParenthesis()) : Unexpected();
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
        bool isPartOfName = Names.CanStart(token[0])
            && end < _text.Length
            && Names.CanContinue(_text[end]);
        bool found = _text.AsSpan(_position).StartsWith(token) && !isPartOfName;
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

    private RefusalException Unexpected() => Refuse(_position, Findings.UnexpectedText(_text[_position..]));

    private RefusalException Refuse(int offset, Finding finding) => new(_source.PlaceAt(offset), finding);
}
