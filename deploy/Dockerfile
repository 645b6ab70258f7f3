# From the repository's root: docker build -f deploy/Dockerfile -t zikacluster .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The image's own unprivileged user.
USER 1654
ENTRYPOINT ["/app/zika"]
