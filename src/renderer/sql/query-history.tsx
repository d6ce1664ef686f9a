import { useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { PastQuery } from '../../api/checks/sql.ts';
import { SQL_DIALECTS } from '../../api/sql-dialects.ts';
import { host } from '../host/current-host.ts';
import { attempt } from '../state/toasts.ts';
import { Button } from '../ui/controls.tsx';
import { Popover } from '../ui/overlays.tsx';

function Queries({ onPick }: { onPick(past: PastQuery): void }): ReactNode {
  const { data = [], refetch } = useQuery({
    queryKey: ['sql.recent'],
    queryFn: () => host.call('sql.recent', {}),
    gcTime: 0,
    staleTime: 0,
  });
  if (data.length === 0) return <p className="list-empty">Queries that have run are listed here.</p>;
  return (
    <>
      <div className="query-list">
        {data.map(({ query, dialect }) => (
          <button
            key={dialect + query}
            type="button"
            className="menu-item"
            title={query}
            onClick={() => onPick({ query, dialect })}
          >
            <span className="name">{query}</span>
            <span className="muted">{SQL_DIALECTS[dialect]}</span>
          </button>
        ))}
      </div>
      <hr />
      <button
        type="button"
        className="menu-item muted"
        onClick={() => attempt(host.call('sql.forget', {}).then(() => refetch()))}
      >
        Clear the history
      </button>
    </>
  );
}

export function QueryHistory({ onPick }: { onPick(past: PastQuery): void }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <Popover
      label="Earlier queries"
      trigger={
        <Button look="quiet" icon={History}>
          History
        </Button>
      }
      isOpen={isOpen}
      onOpenChange={setIsOpen}
    >
      <Queries
        onPick={(past) => {
          setIsOpen(false);
          onPick(past);
        }}
      />
    </Popover>
  );
}
