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
        Finding? remark = Encoding.UTF8.GetByteCount(file.Text) > Limits.FileBytes ? Findings.FileTooLarge() : file.Remark;
        if (remark is not null)
        {
            problems.Add(Place.StartOf(file.Name), remark);
        }

        if (remark?.Severity == Severity.Error)
        {
            return null;
        }

        file = file with { Text = TextDecoder.Normalize(file.Text) };
        var reader = new YamlReader(file, problems);
        try
        {
            YamlMistakes.CheckBeforeParsing(file);
            return reader.ReadDocument();
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Place, refusal.Finding);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var yamlError = error as YamlException;
            Mark mark = yamlError?.Start ?? reader._parser.Current?.End ?? Mark.Empty;
            YamlMistakes.Explain(file, reader.PlaceOf(mark, ""), yamlError?.Message, problems);
        }

        return null;
    }

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new RefusalException(Place.StartOf(_file.Name), Findings.EmptyFile());
        }

        Node root = ReadNode("", depth: 0, inline: null);
        _parser.Consume<DocumentEnd>();
        if (
            _parser.TryConsume<DocumentStart>(out DocumentStart? second)
            && _parser.Accept<ParsingEvent>(out ParsingEvent? next)
            && next is not Scalar { Value: "" }
        )
        {
            throw new RefusalException(PlaceOf(second.Start, ""), Findings.SecondDocument());
        }

        return root;
    }

    private Node ReadNode(string field, int depth, Inline? inline)
    {
        ParsingEvent start = _parser.Consume<ParsingEvent>();
        Place place = PlaceOf(start.Start, field);
        if (depth > Limits.FileNesting)
        {
            throw new RefusalException(place, Findings.FileNestedTooDeep());
        }

        if (start is NodeEvent { Tag.IsEmpty: false })
        {
            _problems.Add(place, Findings.YamlTag());
        }

        long sizeBefore = _expandedSize++;
        Node node = start switch
        {
            Scalar scalar => ReadScalar(scalar, place, inline),
            SequenceStart list => ReadList(place, depth, list.Style == SequenceStyle.Flow ? Inline.List : null),
            MappingStart map => ReadMap(place, depth, map.Style == MappingStyle.Flow ? Inline.Map : null),
            AnchorAlias alias => Expand(alias, place),
            _ => throw new RefusalException(place, Findings.NoValue()),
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
            throw new RefusalException(place, Findings.UnknownAnchor());
        }

        _expandedSize += target.Size;
        return _expandedSize <= 2L * Limits.FileBytes
            ? target.Node
            : throw new RefusalException(place, Findings.AliasesTooLarge());
    }

    private ScalarNode ReadScalar(Scalar scalar, Place place, Inline? inline)
    {
        _expandedSize += scalar.Value.Length;
        if (scalar.Value.Any(YamlMistakes.IsForbidden))
        {
            throw new RefusalException(place, Findings.EscapedControlCharacter());
        }

        bool isPlain = scalar.Style == ScalarStyle.Plain;
        string text = isPlain && inline is not null ? Rejoin(scalar, inline.Value) : scalar.Value;
        int quote = scalar.Style is ScalarStyle.SingleQuoted or ScalarStyle.DoubleQuoted ? 1 : 0;
        int start = (int)Math.Min(scalar.Start.Index + quote, _file.Text.Length);
        bool verbatim = !text.Contains('\n') && _file.Text.AsSpan(start).StartsWith(text);
        if (verbatim)
        {
            int indent = text.Length - text.TrimStart().Length;
            place = place with { Column = place.Column + quote + indent };
        }

        return new ScalarNode(place, text.Trim(), verbatim);
    }

    /// <summary>In brackets, YAML cuts <c>uniform(1, 2)</c> at its comma. The open parenthesis shows that it goes on.</summary>
    private string Rejoin(Scalar first, Inline inline)
    {
        var text = new StringBuilder(first.Value);
        Mark end = first.End;
        for (int open = OpenParentheses(first.Value); open > 0;)
        {
            if (!_parser.Accept<Scalar>(out Scalar? part) || part.Start.Index <= end.Index)
            {
                throw Unclosed(first);
            }

            _parser.MoveNext();
            long spaces = part.Start.Line == end.Line ? part.Start.Index - end.Index - 1 : 1;
            string written = part.Style == ScalarStyle.Plain ? part.Value : $"\"{part.Value}\"";
            text.Append(',').Append(' ', (int)spaces).Append(written);
            open += OpenParentheses(part.Value);
            end = part.End;

            // In braces each part arrives as a key with an empty value.
            if (inline == Inline.Map && !TryConsumeEmptyValue())
            {
                throw Unclosed(first);
            }
        }

        return text.ToString();
    }

    private bool TryConsumeEmptyValue() => _parser.TryConsume<Scalar>(out Scalar? value) && value.Value.Length == 0;

    private RefusalException Unclosed(Scalar scalar) => new(PlaceOf(scalar.Start, ""), Findings.UnclosedValue(scalar.Value));

    private static int OpenParentheses(ReadOnlySpan<char> text) => text.Count('(') - text.Count(')');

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
                throw new RefusalException(keyNode.Place, Findings.KeyNotAName());
            }

            string field = place.Field.Length == 0 ? key.Text : $"{place.Field}.{key.Text}";
            key = key with { Place = key.Place with { Field = field } };
            Node value = ReadNode(field, depth + 1, inline);
            if (lines.TryAdd(key.Text, key.Place.Line))
            {
                // The parser puts an empty value wherever the next token is.
                bool isEmpty = value is ScalarNode { Text: "" };
                entries.Add(new Entry(key, isEmpty ? new ScalarNode(key.Place, "") : value));
            }
            else
            {
                _problems.Add(key.Place, Findings.RepeatedKey(key.Text, lines[key.Text]));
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
