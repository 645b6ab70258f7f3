using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>A call's arguments, put in the order of the form that they fit. Those with no name come first, by place.</summary>
internal sealed record CallArguments(int Form, Syntax[] Values)
{
    /// <summary>Takes the first of the forms that fits. If none does, it reports that and gives null.</summary>
    public static CallArguments? Match(Binder binder, CallSyntax call, params IReadOnlyList<string[]> forms)
    {
        Syntax[] unnamed = [.. call.Arguments.TakeWhile(argument => argument is not NamedSyntax)];
        NamedSyntax[] named = [.. call.Arguments.OfType<NamedSyntax>()];
        if (call.Arguments.Skip(unnamed.Length).FirstOrDefault(argument => argument is not NamedSyntax) is { } late)
        {
            binder.Fail(late, Findings.UnnamedAfterNamed());
            return null;
        }

        for (int form = 0; form < forms.Count; form++)
        {
            if (forms[form].Length == call.Arguments.Length && InOrder(forms[form], unnamed, named) is { } values)
            {
                return new CallArguments(form, values);
            }
        }

        Finding misfit = named.Length > 0
            ? Findings.WrongArgumentNames(call.Function, named.Select(argument => argument.Name), forms)
            : Findings.WrongArgumentCount(call.Function, unnamed.Length, [.. forms.DistinctBy(form => form.Length)]);
        binder.Fail(call, misfit);
        return null;
    }

    private static Syntax[]? InOrder(string[] form, Syntax[] unnamed, NamedSyntax[] named)
    {
        List<Syntax> values = [.. unnamed];
        foreach (string name in form.Skip(unnamed.Length))
        {
            if (Array.Find(named, argument => argument.Name == name) is not { } given)
            {
                return null;
            }

            values.Add(given.Value);
        }

        return [.. values];
    }
}
