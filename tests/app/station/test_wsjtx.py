import asyncio

from wsjtx_datagrams import free_port, logged, send

from qsopad.app.config.settings import Address
from qsopad.app.station.wsjtx import listen


async def test_two_programs_share_a_multicast_group_on_loopback():
    group = Address("239.255.0.73", free_port())
    queues = [asyncio.Queue(), asyncio.Queue()]
    ports = [await listen(group, "", queue.put_nowait) for queue in queues]
    send(logged(), group)
    calls = [(await queue.get())["CALL"] for queue in queues]
    for port in ports:
        port.close()
    assert calls == ["W1AW", "W1AW"]
