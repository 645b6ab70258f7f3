using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ZikaCluster.Models.Documents;

/// <summary>
/// Reads YAML into nodes that know their places. It uses the event parser, to rejoin expressions cut at commas.
/// </summary>
internal sealed class YamlReader
{
    private readonly SourceFile _file;
    private readonly ProblemList _problems;
    private readonly Parser _parser;
    private readonly Dictionary<string, (Node Node, long Size)> _anchors = [];
    private long _expandedSize;

    private YamlReader(SourceFile file, ProblemList problems)
    {
        _file = file;
        _problems = problems;
        _parser = new Parser(new StringReader(file.Text));
    }

    public static Node? Read(SourceFile file, ProblemList problems)
    {
        if (Encoding.UTF8.GetByteCount(file.Text) > Limits.FileBytes)
        {
            problems.Error(Place.StartOf(file.Name), SourceFile.TooLarge);
            return null;
        }

        file = file with { Text = TextDecoder.Normalize(file.Text) };
        if (YamlMistakes.BeforeParsing(file) is { } mistake)
        {
            problems.Error(mistake.Place, mistake.Message);
            return null;
        }

        var reader = new YamlReader(file, problems);
        try
        {
            return reader.ReadDocument();
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            Mark mark = (error as YamlException)?.Start ?? reader._parser.Current?.End ?? Mark.Empty;
            Problem problem = YamlMistakes.Explain(file, reader.PlaceOf(mark, ""), (error as YamlException)?.Message);
            problems.Error(problem.Place, problem.Message);
        }

        return null;
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new RefusalException(
                Place.StartOf(_file.Name),
                "the file is empty; a scenario needs at least 'model: outbreak'"
            );
        }

        Node root = ReadNode("", depth: 0, inline: null);
        _parser.Consume<DocumentEnd>();
        if (
            _parser.TryConsume<DocumentStart>(out DocumentStart? second)
            && _parser.Accept<ParsingEvent>(out ParsingEvent? next)
            && next is not Scalar { Value: "" }
        )
        {
            throw new RefusalException(
                PlaceOf(second.Start, ""),
                "a second document starts here; remove the '---', or use two files"
            );
        }

        return root;
    }

    private Node ReadNode(string field, int depth, Inline? inline)
    {
        ParsingEvent start = _parser.Consume<ParsingEvent>();
        Place place = PlaceOf(start.Start, field);
        if (depth > Limits.FileNesting)
        {
            throw new RefusalException(place, $"nesting is over the limit of {Limits.FileNesting} levels; check the brackets");
        }

        if (start is NodeEvent { Tag.IsEmpty: false })
        {
            _problems.Error(
                place,
                "YAML reads a leading '!' as a tag, which has no meaning here; write 'not', or put it in quotes"
            );
        }

        long sizeBefore = _expandedSize++;
        Node node = start switch
        {
            Scalar scalar => ReadScalar(scalar, place, inline),
            SequenceStart list => ReadList(place, depth, list.Style == SequenceStyle.Flow ? Inline.List : null),
            MappingStart map => ReadMap(place, depth, map.Style == MappingStyle.Flow ? Inline.Map : null),
            AnchorAlias alias => Expand(alias, place),
            _ => throw new RefusalException(place, "a value is missing here"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = (node, _expandedSize - sizeBefore);
        }

        return node;
    }

    private Node Expand(AnchorAlias alias, Place place)
    {
        if (!_anchors.TryGetValue(alias.Value.Value, out (Node Node, long Size) target))
        {
            throw new RefusalException(
                place,
                "YAML reads a leading '*' as an alias, and there is no such anchor; put it in quotes"
            );
        }

        _expandedSize += target.Size;
        return _expandedSize <= 2L * Limits.FileBytes
            ? target.Node
            : throw new RefusalException(place, "aliases make the file larger than its limit; use fewer");
    }

    private ScalarNode ReadScalar(Scalar scalar, Place place, Inline? inline)
    {
        _expandedSize += scalar.Value.Length;
        if (scalar.Value.Any(YamlMistakes.IsForbidden))
        {
            throw new RefusalException(place, "a backslash in double quotes makes a control character here; use single quotes");
        }

        string text = scalar.Style == ScalarStyle.Plain && inline is not null ? Rejoin(scalar, inline.Value) : scalar.Value;
        int quote = scalar.Style is ScalarStyle.SingleQuoted or ScalarStyle.DoubleQuoted ? 1 : 0;
        int start = (int)Math.Min(scalar.Start.Index + quote, _file.Text.Length);
        bool verbatim = !text.Contains('\n') && _file.Text.AsSpan(start).StartsWith(text);
        int indent = text.Length - text.TrimStart().Length;
        return new ScalarNode(verbatim ? place with { Column = place.Column + quote + indent } : place, text.Trim(), verbatim);
    }

    /// <summary>In brackets, YAML cuts <c>uniform(1, 2)</c> at its comma. The open parenthesis shows that it goes on.</summary>
    private string Rejoin(Scalar first, Inline inline)
    {
        var text = new StringBuilder(first.Value);
        Mark end = first.End;
        for (int open = OpenParentheses(first.Value); open > 0;)
        {
            if (!_parser.Accept<Scalar>(out Scalar? piece) || piece.Start.Index <= end.Index)
            {
                throw Unclosed(first);
            }

            _parser.MoveNext();
            int gap = piece.Start.Line == end.Line ? (int)(piece.Start.Index - end.Index - 1) : 1;
            text.Append(',').Append(' ', gap).Append(piece.Style == ScalarStyle.Plain ? piece.Value : $"\"{piece.Value}\"");
            open += OpenParentheses(piece.Value);
            end = piece.End;

            // In braces each piece arrives as a key with an empty value.
            if (inline == Inline.Map && !(_parser.TryConsume<Scalar>(out Scalar? value) && value.Value.Length == 0))
            {
                throw Unclosed(first);
            }
        }

        return text.ToString();
    }

    private RefusalException Unclosed(Scalar scalar) =>
        new(
            PlaceOf(scalar.Start, ""),
            $"{Wording.Quote(scalar.Value)} has a '(' that is not closed; close it, or put it in quotes"
        );

    private static int OpenParentheses(string text) => text.AsSpan().Count('(') - text.AsSpan().Count(')');

    private ListNode ReadList(Place place, int depth, Inline? inline)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode($"{place.Field}[{items.Count}]", depth + 1, inline));
        }

        return new ListNode(place, items);
    }

    private MapNode ReadMap(Place place, int depth, Inline? inline)
    {
        List<Entry> entries = [];
        Dictionary<string, int> lines = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Node keyNode = ReadNode(place.Field, depth + 1, inline: null);
            if (keyNode is not ScalarNode { Text.Length: <= Limits.NameLength } key)
            {
                throw new RefusalException(keyNode.Place, $"a key must be a name of at most {Limits.NameLength} characters");
            }

            string field = place.Field.Length == 0 ? key.Text : $"{place.Field}.{key.Text}";
            key = key with { Place = key.Place with { Field = field } };
            Node value = ReadNode(field, depth + 1, inline);
            if (lines.TryAdd(key.Text, key.Place.Line))
            {
                entries.Add(new Entry(key, value is ScalarNode { Text: "" } ? new ScalarNode(key.Place, "") : value));
            }
            else
            {
                _problems.Error(
                    key.Place,
                    $"{Wording.Quote(key.Text)} is already given on line {lines[key.Text]}; keep one of them"
                );
            }
        }

        return new MapNode(place, entries, IsInline: inline is not null);
    }

    private Place PlaceOf(Mark mark, string field) => new(_file.Name, (int)mark.Line, (int)mark.Column, field);

    private enum Inline
    {
        List,
        Map,
    }
}
