using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using ZikaCluster.Api.V1;

namespace ZikaCluster.Gateway.Results;

/// <summary>Divides the messages that a gRPC client would refuse by default. Those that fit are left as they are.</summary>
internal static class MessageSizes
{
    private const int Largest = 4 << 20;
    private const int PieceBytes = 1 << 20;

    // The tag and the length that a part adds to its content.
    private const int Wrapping = 5;

    /// <summary>Rows are shared among several parts. An overview or a fit is divided only if sizes are limited.</summary>
    public static IEnumerable<ResultPart> Divide(ResultPart part, bool isSizeLimited)
    {
        if (part.CalculateSize() <= Largest)
        {
            return [part];
        }

        IFieldAccessor kind = ResultPart.Descriptor.FindFieldByNumber((int)part.PartCase).Accessor;
        var content = (IMessage)kind.GetValue(part);
        if (part is { Overview: null, Fit: null })
        {
            return ByRows(content).Select(PartOf);
        }

        if (!isSizeLimited)
        {
            return [part];
        }

        (IMessage head, IMessage rest) = ByFields(content);
        IEnumerable<byte[]> pieces = rest.ToByteArray().Chunk(PieceBytes);
        return pieces.Select(piece => new ResultPart { Rest = UnsafeByteOperations.UnsafeWrap(piece) })
            .Prepend(PartOf(head));

        ResultPart PartOf(IMessage message)
        {
            var divided = new ResultPart();
            kind.SetValue(divided, message);
            return divided;
        }
    }

    public static IEnumerable<MemberRows> Divide(MemberRows rows) =>
        rows.CalculateSize() <= Largest ? [rows] : ByRows(rows).Cast<MemberRows>();

    // Each message repeats whatever the original has beside its rows.
    private static IEnumerable<IMessage> ByRows(IMessage message)
    {
        FieldDescriptor field = message.Descriptor.FindFieldByName("rows");
        IMessage? next = null;
        int size = 0;
        foreach (IMessage row in (IList)field.Accessor.GetValue(message))
        {
            int rowSize = Wrapping + row.CalculateSize();
            if (next is not null && size + rowSize > PieceBytes)
            {
                yield return next;
                next = null;
            }

            if (next is null)
            {
                next = With(message, message.Descriptor.Fields.InFieldNumberOrder().Except([field]));
                size = 0;
            }

            ((IList)field.Accessor.GetValue(next)).Add(row);
            size += rowSize;
        }

        yield return next ?? message;
    }

    // A field stays or goes whole, so that no reader takes half a list for all of it. The small ones stay. Findings go first,
    // since release 0.1.0 had none, and its clients must get all that fitted then.
    private static (IMessage Head, IMessage Others) ByFields(IMessage message)
    {
        IList<FieldDescriptor> fields = message.Descriptor.Fields.InFieldNumberOrder();
        Dictionary<FieldDescriptor, int> sizes = fields.ToDictionary(field => field, SizeOf);
        List<FieldDescriptor> staying = [];
        int size = Wrapping;
        foreach (FieldDescriptor field in fields.OrderBy(field => field.Name == "findings").ThenBy(field => sizes[field]))
        {
            if (size + sizes[field] <= Largest)
            {
                staying.Add(field);
                size += sizes[field];
            }
        }

        return (With(message, staying), With(message, fields.Except(staying)));

        int SizeOf(FieldDescriptor field) => With(message, [field]).CalculateSize();
    }

    private static IMessage With(IMessage message, IEnumerable<FieldDescriptor> fields)
    {
        IMessage copy = message.Descriptor.Parser.ParseFrom(ByteString.Empty);
        foreach (IFieldAccessor field in fields.Select(field => field.Accessor))
        {
            object? value = field.GetValue(message);
            if (value is IDictionary map)
            {
                var target = (IDictionary)field.GetValue(copy);
                foreach (DictionaryEntry entry in map)
                {
                    target.Add(entry.Key, entry.Value);
                }
            }
            else if (value is IList list)
            {
                var target = (IList)field.GetValue(copy);
                foreach (object item in list)
                {
                    target.Add(item);
                }
            }
            else
            {
                field.SetValue(copy, value);
            }
        }

        return copy;
    }
}
