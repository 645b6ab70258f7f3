using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli;

/// <summary>The examples and schemas that are built into the program, by their paths in the repository.</summary>
internal static class ShippedFiles
{
    /// <summary>In order, each named by its path from the folder.</summary>
    public static IEnumerable<SourceFile> Under(string folder)
    {
        System.Reflection.Assembly program = typeof(ShippedFiles).Assembly;
        foreach (string resource in program.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            // Windows builds name them with backslashes.
            if (resource.Replace('\\', '/') is var path && path.StartsWith($"{folder}/", StringComparison.Ordinal))
            {
                using var reader = new StreamReader(program.GetManifestResourceStream(resource)!);
                yield return new SourceFile(path[(folder.Length + 1)..], reader.ReadToEnd());
            }
        }
    }
}
