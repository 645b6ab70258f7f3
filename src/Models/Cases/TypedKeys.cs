using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Cases;

/// <summary>Keys of <c>fit</c> that are typed beside a file: YAML, whose outer braces may be left out.</summary>
internal static class TypedKeys
{
    private const string Name = "--fit";

    /// <summary>Null if there are none, or they cannot be read.</summary>
    public static Node? Read(string keys, ProblemList problems)
    {
        if (keys.Trim().Length == 0)
        {
            return null;
        }

        string braced = "{" + keys.Trim().Replace("\n", ",\n ", StringComparison.Ordinal) + "}";
        bool needsBraces = !IsYaml(keys) && IsYaml(braced);
        return YamlReader.Read(new SourceFile(Name, needsBraces ? braced : keys), problems);
    }

    private static bool IsYaml(string text) => YamlReader.Read(new SourceFile(Name, text), new ProblemList()) is not null;
}
