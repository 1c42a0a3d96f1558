apiVersion: v2
name: dcrs-planner
description: Keeps a remanufacturing plant's cell, workforce and production plan current from Kafka events
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.27.0-0'
keywords: [planning, remanufacturing, kafka]
