using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.ModelFiles;

/// <summary>A line of the form <c>name(arguments): expression</c>.</summary>
internal sealed record FunctionEntry(ScalarNode Key, string Name, string[] Arguments, Formula Body)
{
    public static IReadOnlyList<FunctionEntry> ReadAll(Fields model, ProblemList problems)
    {
        var lines = model.Assignments("functions", Limits.Functions);
        return [.. lines.Select(line => Read(line, problems)).OfType<FunctionEntry>()];
    }

    private static FunctionEntry? Read(Assignment line, ProblemList problems)
    {
        Syntax? heading = ExpressionParser.Parse(line.Key, new ProblemList())?.Syntax;
        if (heading is not CallSyntax call || !call.Arguments.All(argument => argument is NameSyntax))
        {
            problems.Add(line.Key.Place, Findings.BadFunctionHeading(line.Name));
            return null;
        }

        HashSet<string> seen = [];
        NameSyntax[] arguments = [.. call.Arguments.Cast<NameSyntax>()];
        if (Array.Find(arguments, argument => !seen.Add(argument.Name)) is { } repeated)
        {
            problems.Add(line.Key.PlaceAt(repeated.Offset), Findings.NamedTwice(repeated.Name));
            return null;
        }

        string[] names = [.. arguments.Select(argument => argument.Name)];
        return new FunctionEntry(line.Key, call.Function, names, line.Formula);
    }
}
