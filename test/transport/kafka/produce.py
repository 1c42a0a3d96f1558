"""Runs a list of steps, read as JSON from standard input, with confluent-kafka's producers.

A step names a producer's settings and then either a record to send or an end for its transaction.
"""

import json
import sys

from confluent_kafka import Producer

producers = {}
in_transaction = set()
failures = []

for step in json.load(sys.stdin):
    settings = step.pop("settings", {})
    name = json.dumps(settings)
    transactional = "transactional.id" in settings
    if name not in producers:
        producers[name] = Producer({"bootstrap.servers": sys.argv[1], **settings})
        if transactional:
            producers[name].init_transactions(30)
    producer = producers[name]

    if "end" in step:
        getattr(producer, step["end"] + "_transaction")(30)
        in_transaction.remove(name)
        continue
    if transactional and name not in in_transaction:
        producer.begin_transaction()
        in_transaction.add(name)
    producer.produce(**step, on_delivery=lambda error, _: error and failures.append(error))
    # An abort drops what is still queued, and the tests need aborted records to reach the broker.
    if transactional:
        producer.flush(30)

unsent = sum(producer.flush(30) for producer in producers.values())
sys.exit(f"{unsent} unsent, failures: {failures}" if unsent or failures else 0)
