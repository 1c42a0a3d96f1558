# One large replica, placed by hand, with its plants in a ConfigMap of the user's.
fullnameOverride: planner
image:
  repository: example/dcrs-planner
  tag: '2'
imagePullSecrets: [{ name: pull }]
replicaCount: 1
threads: 8
kafka:
  tls: { enabled: true }
  sasl: { mechanism: plain, existingSecret: kafka-user, username: planner }
existingPlants:
  configMap: my-plants
  files: [north.xlsx, south.yaml]
settings:
  prefix: reman
  timeLimit: 45
  shutdownTimeout: 60.5
  kafka: { createTopics: false }
service:
  port: 80
  annotations: { owner: planning }
podDisruptionBudget:
  maxUnavailable: 50%
networkPolicy:
  enabled: true
  httpFrom: []
  kafkaTo: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: kafka } } }]
  kafkaPorts: [9094]
serviceAccount:
  create: false
  name: shared
podLabels: { tier: planning }
podAnnotations: { owner: planning }
extraEnv: [{ name: DCRS_LOG_LEVEL, value: debug }]
priorityClassName: high
nodeSelector: { pool: compute }
tolerations: [{ key: compute, operator: Exists }]
topologySpreadConstraints:
  - { maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: DoNotSchedule }
