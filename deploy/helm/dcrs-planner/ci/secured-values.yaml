# Mutual TLS and SCRAM, every credential from a Secret.
kafka:
  brokers: [kafka-0.kafka:9093, kafka-1.kafka:9093]
  tls:
    ca: { existingSecret: kafka-ca }
    client: { existingSecret: kafka-client }
  sasl:
    mechanism: scram-sha-512
    existingSecret: kafka-user
token:
  existingSecret: planner-http
  key: bearer
networkPolicy:
  enabled: true
