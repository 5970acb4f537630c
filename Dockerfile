# Not built or run by this project's tests.
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish src/Host -c Release -o /app

FROM ubuntu:24.04
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates libopenblas0 tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system bridgemon && install -d -o bridgemon /data
COPY --from=build /app /app
USER bridgemon
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["dotnet", "/app/bridgemon.dll"]
CMD ["run", "--config", "/etc/bridgemon/bridge.yaml", "--data", "/data"]
