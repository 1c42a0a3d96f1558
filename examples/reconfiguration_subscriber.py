"""Follows the reconfiguration plans and prints one JSON line whenever an action is planned, changed,
withdrawn or done. It needs the package confluent-kafka.

    python3 examples/reconfiguration_subscriber.py 127.0.0.1:9092 dcrs.plans.reconfiguration machines-ledger.json
"""

import json
import os
import signal
import sys
from pathlib import Path

from confluent_kafka import Consumer, KafkaException


def act(change: str, plan: dict, action: dict) -> None:
    """Call your own system here, with action["id"] as its key: a crash before the ledger is saved repeats a call."""
    print(json.dumps({"change": change, "plant": plan["plant"], "version": plan["version"], **action}), flush=True)


def reconcile(plan: dict, ledger: dict) -> None:
    """The ledger holds, by plant, the version last seen and its actions, so a message read again does nothing."""
    last = ledger.get(plan["plant"], {"version": 0, "actions": []})
    if plan["version"] <= last["version"]:
        return
    held = {action["id"]: action for action in last["actions"]}
    actions = [action for period in plan["periods"] for action in period["actions"]]
    done = {action["id"]: action["count"] for action in plan["done"]["actions"]}

    for action in actions:
        before = held.pop(action["id"], None)
        if before is None:
            act("planned", plan, action)
        elif (before["count"], before["committed"]) != (action["count"], action["committed"]):
            act("changed", plan, action)
    for action in held.values():
        if action["id"] in done:
            act("done", plan, {**action, "count": done[action["id"]]})
        else:
            act("withdrawn" if action["period"] >= plan["done"]["from"] else "see-history", plan, action)

    ledger[plan["plant"]] = {"version": plan["version"], "actions": actions}


def save(ledger: dict, path: Path) -> None:
    with open(f"{path}.new", "w", encoding="utf-8") as file:
        json.dump(ledger, file)
        file.flush()
        os.fsync(file.fileno())
    os.replace(file.name, path)


def follow(brokers: str, topic: str, ledger_file: Path) -> None:
    ledger = json.loads(ledger_file.read_bytes()) if ledger_file.exists() else {}
    stop_signals = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: stop_signals.append(received))

    consumer = Consumer(
        {
            "bootstrap.servers": brokers,
            "group.id": f"{topic}.example",
            "isolation.level": "read_committed",
            "auto.offset.reset": "earliest",
            "enable.auto.offset.store": False,
        }
    )
    consumer.subscribe([topic])
    try:
        while not stop_signals:
            message = consumer.poll(0.5)
            if message is None:
                continue
            if message.error():
                raise KafkaException(message.error())
            if message.value():
                reconcile(json.loads(message.value())["data"], ledger)
                save(ledger, ledger_file)
            consumer.store_offsets(message)
    finally:
        consumer.close()


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit("Usage: reconfiguration_subscriber.py BROKERS TOPIC LEDGER.json")
    follow(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
