import asyncio

from wsjtx_datagrams import as_list, bare, free_port, logged, send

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


async def test_each_qso_is_passed_on_once_whichever_of_its_forms_come():
    address = Address("127.0.0.1", free_port())
    qsos = asyncio.Queue()
    port = await listen(address, "", qsos.put_nowait)
    wsjtx = [as_list(exchanges=("559 0013", "569 MA")), logged(state="MA"), bare()]
    for datagram in (*wsjtx, bare(call="W2AW"), as_list("W2AW"), as_list("W3AW"), as_list("W3AW"), as_list("W4AW")):
        send(datagram, address)
    first, *others = [await qsos.get() for _ in range(4)]
    port.close()
    assert (first["CALL"], first["STATE"], first["STX"]) == ("W1AW", "MA", "13")
    assert [fields["CALL"] for fields in others] == ["W2AW", "W3AW", "W4AW"]
