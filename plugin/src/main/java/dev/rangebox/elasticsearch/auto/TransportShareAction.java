package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.learning.Heat;
import dev.rangebox.elasticsearch.auto.learning.InUse;
import dev.rangebox.parts.Part;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionListenerResponseHandler;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionRequestValidationException;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.ActionType;
import org.elasticsearch.action.support.ActionFilters;
import org.elasticsearch.action.support.HandledTransportAction;
import org.elasticsearch.cluster.node.DiscoveryNode;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.util.concurrent.EsExecutors;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.index.mapper.DateFieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.index.shard.ShardNotFoundException;
import org.elasticsearch.indices.IndicesService;
import org.elasticsearch.injection.guice.Inject;
import org.elasticsearch.tasks.Task;
import org.elasticsearch.transport.TransportService;
import org.jspecify.annotations.Nullable;

/** Carries the messages of {@link Sharing} between nodes. A node with an older plugin refuses them, which is ignored. */
public final class TransportShareAction
        extends HandledTransportAction<TransportShareAction.Message, ActionResponse.Empty> {
    /** The action, which no user may call. */
    public static final ActionType<ActionResponse.Empty> TYPE = new ActionType<>("internal:range_box/share");

    private final TransportService transport;
    private final IndicesService indices;
    private final AutoBoxes boxes;

    /** What a shard should have in use, and what the searches of another copy have lacked. */
    public static final class Message extends ActionRequest {
        private final ShardId shard;
        private final InUse inUse;
        private final Map<Part, Long> lacks;

        Message(ShardId shard, InUse inUse, Map<Part, Long> lacks) {
            this.lacks = lacks;
            this.shard = shard;
            this.inUse = inUse;
        }

        Message(StreamInput in) throws IOException {
            super(in);
            shard = new ShardId(in);
            ByteArrayDataInput bytes = new ByteArrayDataInput(in.readByteArray());
            boolean known = bytes.readVInt() == InUse.VERSION;
            inUse = known ? InUse.read(bytes) : InUse.NONE;
            lacks = new HashMap<>();
            while (known && !bytes.eof()) {
                lacks.put(Part.read(bytes), bytes.readVLong());
            }
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            super.writeTo(out);
            shard.writeTo(out);
            ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
            bytes.writeVInt(InUse.VERSION);
            inUse.writeTo(bytes);
            for (Map.Entry<Part, Long> lack : lacks.entrySet()) {
                lack.getKey().write(bytes);
                bytes.writeVLong(lack.getValue());
            }
            out.writeByteArray(bytes.toArrayCopy());
        }

        @Override
        public @Nullable ActionRequestValidationException validate() {
            return null;
        }
    }

    /** Called by the node. */
    @Inject
    public TransportShareAction(
            TransportService transport, ActionFilters filters, IndicesService indices, AutoBoxes boxes) {
        super(
                TYPE.name(),
                transport,
                filters,
                Message::new,
                transport.getThreadPool().generic());
        this.transport = transport;
        this.indices = indices;
        this.boxes = boxes;
        boxes.sharing().sendBy(this::send);
    }

    private void send(DiscoveryNode node, Message message, Runnable retry) {
        ActionListener<ActionResponse.Empty> listener = ActionListener.wrap(done -> {}, failure -> {
            if (ExceptionsHelper.unwrapCause(failure) instanceof ShardNotFoundException) {
                retry.run();
            }
        });
        ThreadContext context = transport.getThreadPool().getThreadContext();
        try (ThreadContext.StoredContext ignored = context.newEmptySystemContext()) {
            transport.sendRequest(
                    node,
                    TYPE.name(),
                    message,
                    new ActionListenerResponseHandler<>(
                            listener, in -> ActionResponse.Empty.INSTANCE, EsExecutors.DIRECT_EXECUTOR_SERVICE));
        }
    }

    @Override
    protected void doExecute(Task task, Message message, ActionListener<ActionResponse.Empty> listener) {
        IndexShard shard = indices.getShardOrNull(message.shard);
        ShardParts parts = boxes.partsOf(shard);
        if (parts == null || !parts.isLoaded()) {
            if (boxes.mayEnrol(message.shard.getIndex())) {
                throw new ShardNotFoundException(message.shard);
            }
        } else {
            Map<Part, Heat> fitting = new HashMap<>(message.inUse.parts());
            fitting.keySet().removeIf(part -> !fits(part, parts.shard));
            parts.usage.inherit(new InUse(fitting));
            parts.usage.hear(message.lacks);
            boxes.nudge(parts);
        }
        listener.onResponse(ActionResponse.Empty.INSTANCE);
    }

    /** The next index may map a field otherwise, or not yet. */
    private static boolean fits(Part part, IndexShard shard) {
        for (String field : part.fields()) {
            MappedFieldType type = shard.mapperService().fieldType(field);
            if (type != null
                    && (!type.hasDocValues()
                            || (part instanceof Part.Order && !(type instanceof DateFieldMapper.DateFieldType)))) {
                return false;
            }
        }
        return part.needs().stream().allMatch(need -> fits(need, shard));
    }
}
