import { createReceiver } from 'stowlog/receiver';

const receiver = createReceiver({ sink: (records) => console.log(JSON.stringify(records)) });

export { receiver as OPTIONS, receiver as POST };
