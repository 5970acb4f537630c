# The monitor with mosquitto, InfluxDB and Grafana, all published on loopback only. Not run by this project's tests.
#   BRIDGEMON_TOKEN=... GRAFANA_PASSWORD=... docker compose -f config/deploy/compose.yaml up
services:
  bridgemon:
    build: ../..
    restart: unless-stopped
    environment:
      BRIDGEMON_TOKEN: ${BRIDGEMON_TOKEN:?set a token of at least 12 characters}
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ./bridge.yaml:/etc/bridgemon/bridge.yaml:ro
      - bridgemon:/data

  mosquitto:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - mosquitto:/mosquitto/data

  influxdb:
    image: influxdb:1.8
    restart: unless-stopped
    environment:
      INFLUXDB_DB: bridge
      INFLUXDB_REPORTING_DISABLED: "true"
    volumes: ["influxdb:/var/lib/influxdb"]

  grafana:
    image: grafana/grafana:12.2.0
    restart: unless-stopped
    environment:
      INFLUXDB_URL: http://influxdb:8086
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set a password for Grafana's admin}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana

volumes: { bridgemon: {}, mosquitto: {}, influxdb: {}, grafana: {} }
