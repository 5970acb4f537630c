# The settings for compose.yaml.
site: bridge
http: { listen: "0.0.0.0:8080", token: "env:BRIDGEMON_TOKEN" }
sources:
  - { type: mqtt, host: mosquitto, topic: "sensors/#", format: json }
influxdb: { url: "http://influxdb:8086", database: bridge }
