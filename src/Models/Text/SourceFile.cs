namespace ZikaCluster.Models.Text;

/// <summary>A file's text, under the name that messages about it use.</summary>
internal sealed record SourceFile(string Name, string Text);

/// <summary>A position in a file, and the path of keys that leads to it. Lines and columns count from 1.</summary>
internal readonly record struct Place(string File, int Line, int Column, string Field = "")
{
    public static Place StartOf(string file) => new(file, 1, 1);

    public override string ToString() => $"{File}:{Line}:{Column}";
}
